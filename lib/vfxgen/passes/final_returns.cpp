#include "vfxgen/passes/final_returns.hpp"

#include "vfxgen/ir/build.hpp"

namespace vfxgen::passes {

void end_with_returns(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        const ir::StmtKind last = function.body.empty() ? ir::StmtKind::Return : function.body.back().kind;
        if (!function.result.is_void() && (last == ir::StmtKind::Loop || last == ir::StmtKind::Switch)) {
            function.body.push_back(ir::return_value(ir::zero(function.result)));
        }
    }
}

} // namespace vfxgen::passes
