// Makes SPIRV-Cross's text read like a person's, without changing what it means.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vfxgen::targets {

/// One declaration or directive at file scope.
struct Chunk {
    enum class Kind { Directive, Struct, Function, Other };

    Kind kind = Kind::Other;
    std::string name; ///< Of a struct or function.
    std::string text; ///< Ends in a line break.
};

/// Splits the text, shortens its float literals, and names or removes its numbered temporaries.
std::vector<Chunk> tidy(std::string_view text);

/// Joins chunks, with a blank line around each that has several lines.
std::string join_chunks(const std::vector<Chunk>& chunks);

/// `///` lines that hold the text and nothing that a preprocessor would act on.
std::string doc_comment(std::string_view text, std::string_view indent = "");

/// Replaces `from` wherever it is a whole word.
std::string replace_word(std::string_view text, std::string_view from, std::string_view to);

} // namespace vfxgen::targets
