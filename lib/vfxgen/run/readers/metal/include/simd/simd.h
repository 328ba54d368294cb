// Everything is in <metal_stdlib>.
#pragma once
