// Generated text as a list of its definitions, so that a file can be put together from them without editing any.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vfxgen::cross {

/// One declaration or directive at file scope.
struct Chunk {
    enum class Kind { Directive, Struct, Function, Constant, Other };

    Kind kind = Kind::Other;
    std::string name{}; ///< Of a struct, a function, or a constant that is no array.
    std::string text{}; ///< Ends in a line break.
};

using Chunks = std::vector<Chunk>;

/// Relies on the layout of generated text: each definition starts and ends in the first column. Comments between
/// definitions are dropped.
Chunks split_chunks(std::string_view text);

/// With a blank line around each chunk that has several lines.
std::string join_chunks(const Chunks& chunks);

/// The text of the function, with the structs, the constants and the functions that it mentions, directly or not.
/// Empty if there is no such function.
std::string excerpt_for(const Chunks& chunks, const std::string& function);

} // namespace vfxgen::cross
