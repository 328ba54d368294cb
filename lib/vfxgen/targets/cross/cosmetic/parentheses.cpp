#include "vfxgen/targets/cross/cosmetic/parentheses.hpp"

#include <algorithm>
#include <initializer_list>
#include <vector>

namespace vfxgen::cosmetic {
namespace {

/// How tightly an operator binds. Readers doubt the order of the Unclear ones, so those keep their brackets.
enum class Rank { Unclear, Boundary, Choice, Logic, Comparison, Sum, Product, Prefix };

Rank rank_of(std::string_view symbol) {
    const auto is = [&](std::initializer_list<std::string_view> symbols) {
        return std::ranges::count(symbols, symbol) > 0;
    };
    if (is({"*", "/", "%"}) || is({"+", "-"})) {
        return is({"+", "-"}) ? Rank::Sum : Rank::Product;
    }
    if (is({"<", ">", "<=", ">=", "==", "!="})) {
        return Rank::Comparison;
    }
    if (is({"&&", "||"}) || is({"?", ":"})) {
        return is({"?", ":"}) ? Rank::Choice : Rank::Logic;
    }
    return is({"=", "+=", "-=", "*=", "/=", "return"}) ? Rank::Boundary : Rank::Unclear;
}

/// The loosest operator outside any brackets.
Rank loosest_in(std::string_view text) {
    Rank loosest = text.starts_with('-') || text.starts_with('!') ? Rank::Prefix : Rank::Unclear;
    bool has_binary = false;
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += text[i] == '(' || text[i] == '[' ? 1 : text[i] == ')' || text[i] == ']' ? -1 : 0;
        if (depth == 0 && text[i] == ' ') {
            const std::size_t end = std::min(text.find(' ', i + 1), text.size());
            const Rank rank = rank_of(text.substr(i + 1, end - i - 1));
            loosest = has_binary ? std::min(loosest, rank) : rank;
            has_binary = true;
            i = end;
        }
    }
    return loosest;
}

Rank rank_before(std::string_view text) {
    if (text.ends_with('(') || text.ends_with('[') || text.ends_with(", ") || text.ends_with("{ ")) {
        return Rank::Boundary;
    }
    if (!text.ends_with(' ')) {
        return Rank::Unclear;
    }
    text.remove_suffix(1);
    return rank_of(text.substr(text.rfind(' ') + 1));
}

Rank rank_after(std::string_view text) {
    if (text.empty() || text.find_first_of(")],;") == 0 || text.starts_with(" }")) {
        return Rank::Boundary;
    }
    return text.starts_with(' ') ? rank_of(text.substr(1, text.find(' ', 1) - 1)) : Rank::Unclear;
}

bool is_needless(Rank before, Rank inside, Rank after) {
    if (before == Rank::Unclear || after == Rank::Unclear) {
        return false;
    }
    return inside > before && (inside > after || (inside == after && inside >= Rank::Sum));
}

} // namespace

std::string drop_needless_parentheses(std::string line) {
    constexpr std::size_t longest = 2000; // The work is quadratic.
    if (line.size() > longest) {
        return line;
    }
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '(') {
            open.push_back(i);
        } else if (line[i] == ')' && !open.empty()) {
            const std::size_t start = open.back();
            const std::string_view text = line;
            open.pop_back();
            if (is_needless(rank_before(text.substr(0, start)), loosest_in(text.substr(start + 1, i - start - 1)),
                            rank_after(text.substr(i + 1)))) {
                line.erase(i, 1);
                line.erase(start, 1);
                i -= 2;
            }
        }
    }
    return line;
}

} // namespace vfxgen::cosmetic
