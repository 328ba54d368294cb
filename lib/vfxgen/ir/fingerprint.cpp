#include "vfxgen/ir/fingerprint.hpp"

#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

namespace vfxgen::ir {
namespace {

/// Spells the IR out, with the hash of each struct, table and callee in place of its index.
class Fingerprinter {
public:
    explicit Fingerprinter(const Module& module) : module_(module) {}

    Fingerprints run() {
        for (const Struct& record : module_.structs) {
            std::string text = record.has(Mark::Shared) ? record.name : "";
            for (const Field& field : record.fields) {
                text += fmt::format(" {} {};", spell(field.type), field.name);
            }
            result_.structs.push_back(stable_hash(text));
        }
        for (const Global& global : module_.globals) {
            tables_.push_back(stable_hash(spell(global.value)));
        }
        for (const Function& function : module_.functions) {
            std::string text = fmt::format("{} {}", spell(function.result), function.parameter_count);
            for (const Variable& local : function.locals) {
                text += fmt::format(" {}{}", spell(local.type), local.is_reference ? "&" : "");
            }
            result_.functions.push_back(stable_hash(text + spell(function.body)));
        }
        return std::move(result_);
    }

private:
    std::string spell(Type type) const {
        if (type.is_struct()) {
            return fmt::format("s{}", result_.structs[type.index]);
        }
        if (type.is_array() || type.kind == TypeKind::Buffer) {
            return fmt::format("{}[{}]", spell(module_.array(type).element), module_.array(type).count);
        }
        return module_.type_name(type);
    }

    std::string spell(const Expr& expr) const {
        const std::uint32_t index = expr.kind == ExprKind::Call     ? result_.functions[expr.index]
                                    : expr.kind == ExprKind::Global ? tables_[expr.index]
                                                                    : expr.index;
        std::string text = fmt::format("({} {} {} {}", static_cast<int>(expr.kind), spell(expr.type), index,
                                       expr.kind == ExprKind::Operation ? info(expr.op).name : "");
        for (const Expr& arg : expr.args) {
            text += spell(arg);
        }
        return text + ")";
    }

    std::string spell(const Block& block) const {
        std::string text = "{";
        for (const Stmt& stmt : block) {
            text += std::to_string(static_cast<int>(stmt.kind));
            for (const Expr& expr : stmt.exprs) {
                text += spell(expr);
            }
            for (const std::vector<Word>& labels : stmt.labels) {
                for (const Word label : labels) {
                    text += fmt::format(" {}", label);
                }
                text += ':';
            }
            for (const Block& inner : stmt.blocks) {
                text += spell(inner);
            }
            text += ';';
        }
        return text + "}";
    }

    const Module& module_;
    std::vector<std::uint32_t> tables_;
    Fingerprints result_;
};

} // namespace

Fingerprints fingerprints_of(const Module& module) { return Fingerprinter(module).run(); }

} // namespace vfxgen::ir
