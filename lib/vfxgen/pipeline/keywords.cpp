#include "vfxgen/pipeline/keywords.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace vfxgen::pipeline {
namespace {

std::vector<ir::Word> values_of(const ir::Module& module, const Leaf& leaf) {
    std::vector<ir::Word> values{0, 1};
    if (const ir::Enumeration* choices = module.enumeration_of(leaf.entity)) {
        values.clear();
        for (const auto& [name, value] : choices->values) {
            if (std::ranges::count(values, static_cast<ir::Word>(value)) == 0) {
                values.push_back(static_cast<ir::Word>(value));
            }
        }
    }
    const auto initial = std::ranges::find(values, leaf.initial.empty() ? 0 : leaf.initial[0]);
    if (initial != values.end()) {
        std::rotate(values.begin(), initial, initial + 1);
    }
    return values;
}

void check_keyword(const Keyword& keyword, std::size_t number, ir::Diagnostics& diagnostics) {
    const Leaf& leaf = keyword.leaf;
    const auto refuse = [&](const std::string& message) { diagnostics.error(leaf.entity.at, message); };
    if (!leaf.extents.empty()) {
        refuse("a keyword has one value, so it cannot lie in an array; move it out");
    } else if (keyword.values.size() > max_keyword_values) {
        refuse(fmt::format("the enum of a keyword has at most {} values; split it, or remove VFX_KEYWORD",
                           max_keyword_values));
    } else if (leaf.entity.has(ir::Mark::ComputedDefault) ||
               (!leaf.initial.empty() && leaf.initial[0] != keyword.values[0])) {
        refuse("a keyword's default is true, false or a constant of its enum; give it one");
    } else if (number == max_keywords) {
        refuse(fmt::format("a file has at most {} keywords; make this a plain field", max_keywords));
    }
}

/// Whether the stage names the field, or lets a whole struct that holds it out of the shader.
bool may_read(const ir::Module& module, const StageFunction& stage, const Keyword& keyword) {
    bool found = false;
    const auto is_keyword = [&](const ir::Field& field) {
        return field.has(ir::Mark::Keyword) && field.at == keyword.leaf.entity.at;
    };
    const auto look_into = [&](ir::Type whole) {
        ir::walk_type(module, whole, [&](ir::Type part) {
            found = found || (part.is_struct() && std::ranges::any_of(module.struct_of(part).fields, is_keyword));
        });
    };
    look_into(module.functions[stage.function].result);
    const std::vector<bool> reached = ir::reachable_from(module, {stage.function});
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (!reached[i]) {
            continue;
        }
        ir::walk_exprs(module.functions[i].body, [&](const ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Member) {
                found = found || is_keyword(module.struct_of(expr.args[0].type).fields[expr.index]);
            } else if (expr.type.kind == ir::TypeKind::Buffer) {
                look_into(expr.type);
            }
        });
    }
    return found;
}

/// A keyword's position, and that of one of its choices.
using Choice = std::pair<std::size_t, std::size_t>;
using Pairs = std::set<std::pair<Choice, Choice>>;

Pairs all_pairs(const std::vector<std::vector<ir::Word>>& choices) {
    std::vector<Choice> all;
    for (std::size_t keyword = 0; keyword < choices.size(); ++keyword) {
        for (std::size_t i = 0; i < choices[keyword].size(); ++i) {
            all.emplace_back(keyword, i);
        }
    }
    Pairs pairs;
    for (const Choice& a : all) {
        for (const Choice& b : all) {
            if (a.first < b.first) {
                pairs.emplace(a, b);
            }
        }
    }
    return pairs;
}

/// Starts from one missing pair, and gives each other keyword the choice that meets the most.
std::vector<Choice> meet_most(const std::vector<std::vector<ir::Word>>& choices, const Pairs& missing) {
    const auto [first, second] = *missing.begin();
    std::vector<Choice> row{first, second};
    for (std::size_t keyword = 0; keyword < choices.size(); ++keyword) {
        if (keyword == first.first || keyword == second.first) {
            continue;
        }
        std::vector<std::ptrdiff_t> gains;
        for (Choice own{keyword, 0}; own.second < choices[keyword].size(); ++own.second) {
            gains.push_back(std::ranges::count_if(
                row, [&](const Choice& other) { return missing.contains(std::minmax(own, other)); }));
        }
        row.emplace_back(keyword, std::ranges::max_element(gains) - gains.begin());
    }
    return row;
}

} // namespace

void add_keywords(const ir::Module& module, Pipeline& pipeline, ir::Diagnostics& diagnostics) {
    std::set<std::string> names;
    for (std::uint32_t slot = 0; slot < pipeline.resources.size(); ++slot) {
        const Resource& block = pipeline.resources[slot];
        if (block.kind != ir::ResourceKind::Uniform) {
            continue;
        }
        const std::vector<Member>& members = pipeline.layout_of(block).members;
        for (std::uint32_t member = 0; member < members.size(); ++member) {
            if (const Leaf& leaf = members[member].leaf; leaf.entity.has(ir::Mark::Keyword)) {
                const std::string name = passes::claim_among(names, "VFX_KEYWORD_" + to_upper(leaf.name));
                pipeline.keywords.push_back({name, slot, member, leaf, values_of(module, leaf)});
                check_keyword(pipeline.keywords.back(), pipeline.keywords.size() - 1, diagnostics);
            }
        }
    }
    for (Entry& entry : pipeline.entries) {
        const std::vector<std::uint32_t> slots = pipeline.slots_of(entry);
        for (std::uint32_t i = 0; i < pipeline.keywords.size(); ++i) {
            const Keyword& keyword = pipeline.keywords[i];
            const bool is_read = may_read(module, entry.source, keyword) ||
                                 (entry.is_pulled && may_read(module, *pipeline.vertex, keyword));
            if (is_read && std::ranges::count(slots, keyword.slot) > 0) {
                entry.keywords.push_back(i);
            }
        }
    }
}

const Keyword* find_keyword(const Pipeline& pipeline, std::uint32_t slot, std::uint32_t first_word) {
    const auto found = std::ranges::find_if(pipeline.keywords, [&](const Keyword& each) {
        return each.slot == slot && each.leaf.first_word == first_word;
    });
    return found != pipeline.keywords.end() ? &*found : nullptr;
}

Variant default_variant(const Pipeline& pipeline) {
    Variant variant;
    for (const Keyword& keyword : pipeline.keywords) {
        variant.push_back(keyword.values[0]);
    }
    return variant;
}

Variant as_seen_by(const Pipeline& pipeline, const Entry& entry, const Variant& variant) {
    Variant seen = default_variant(pipeline);
    for (const std::uint32_t keyword : entry.keywords) {
        seen[keyword] = variant[keyword];
    }
    return seen;
}

std::vector<Variant> cover_pairs(const std::vector<std::vector<ir::Word>>& choices) {
    Pairs missing = all_pairs(choices);
    std::vector<Variant> variants;
    const auto add = [&](const std::vector<Choice>& row) {
        Variant& variant = variants.emplace_back(choices.size());
        for (const Choice& own : row) {
            variant[own.first] = choices[own.first][own.second];
            std::ranges::for_each(row, [&](const Choice& other) { missing.erase({own, other}); });
        }
    };
    std::size_t most_choices = 1;
    for (const std::vector<ir::Word>& own : choices) {
        most_choices = std::max(most_choices, own.size());
    }
    for (std::size_t turn = 0; turn < most_choices; ++turn) {
        std::vector<Choice> row;
        for (std::size_t keyword = 0; keyword < choices.size(); ++keyword) {
            row.emplace_back(keyword, turn % choices[keyword].size());
        }
        add(row);
    }
    while (!missing.empty()) {
        add(meet_most(choices, missing));
    }
    return variants;
}

} // namespace vfxgen::pipeline
