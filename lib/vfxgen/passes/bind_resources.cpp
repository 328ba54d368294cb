#include "vfxgen/passes/bind_resources.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"

#include <map>

namespace vfxgen::passes {
namespace {

class ResourceBinder {
public:
    explicit ResourceBinder(ir::Module& module) : module_(module), originals_(std::exchange(module.functions, {})) {}

    void run() { bind(static_cast<std::uint32_t>(originals_.size() - 1), {}); }

private:
    /// `globals` holds one for each resource parameter. Returns the function's new index.
    std::uint32_t bind(std::uint32_t original, const std::vector<std::uint32_t>& globals) {
        if (const auto known = copies_[original].find(globals); known != copies_[original].end()) {
            return known->second;
        }
        ir::Function function = originals_[original];
        std::vector<ir::Expr> replacements;
        auto next = globals.begin();
        for (const ir::Variable& local : std::exchange(function.locals, {})) {
            if (local.type.is_resource()) {
                replacements.push_back(ir::global(module_, *next++));
                --function.parameter_count;
            } else {
                function.locals.push_back(local);
                replacements.push_back(ir::local(function, static_cast<std::uint32_t>(function.locals.size() - 1)));
            }
        }
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (expr.kind == ir::ExprKind::Local) {
                expr = replacements[expr.index];
            } else if (expr.kind == ir::ExprKind::Call) {
                bind_call(expr);
            }
        });
        for (std::size_t i = 0; !copies_[original].empty() && i < globals.size(); ++i) {
            function.name += "_" + module_.globals[globals[i]].name;
        }
        module_.functions.push_back(std::move(function));
        return copies_[original][globals] = static_cast<std::uint32_t>(module_.functions.size() - 1);
    }

    void bind_call(ir::Expr& call) {
        std::vector<std::uint32_t> globals;
        for (ir::Expr& arg : std::exchange(call.args, {})) {
            arg.type.is_resource() ? globals.push_back(arg.index) : call.args.push_back(std::move(arg));
        }
        call.index = bind(call.index, globals);
    }

    ir::Module& module_;
    std::vector<ir::Function> originals_;
    std::map<std::uint32_t, std::map<std::vector<std::uint32_t>, std::uint32_t>> copies_;
};

} // namespace

void bind_resources(ir::Module& module) { ResourceBinder(module).run(); }

} // namespace vfxgen::passes
