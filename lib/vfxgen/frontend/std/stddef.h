// The part of <stddef.h> that shaders can use. The real header would take most of a run to parse.
#pragma once

#include <cstddef>
