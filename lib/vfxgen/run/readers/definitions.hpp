#pragma once

#include <map>
#include <string>

namespace vfxgen::readers {

/// The parts of a generated shader that need no input, output or binding.
struct Definitions {
    std::string types;   ///< Structs.
    std::string support; ///< Tables, and the functions that stand in for intrinsics.
    std::map<std::string, std::string> functions;
};

/// Relies on the layout of generated text: each definition starts and ends in the first column.
Definitions find_definitions(const std::string& text);

} // namespace vfxgen::readers
