#include "vfxgen/run/cpu/jit.hpp"

#include "vfxgen/frontend/clang_session.hpp"
#include "vfxgen/support/error.hpp"

#include <clang/CodeGen/CodeGenAction.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/ExecutionEngine/Orc/ExecutionUtils.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/TargetSelect.h>

namespace vfxgen::cpu {
namespace {

template <class T> T checked(llvm::Expected<T> result, const std::string& path) {
    if (!result) {
        fail_at(path, "cannot run this on the CPU: {}", llvm::toString(result.takeError()));
    }
    return std::move(*result);
}

/// Takes the initialisers out of LLVM's hands, and returns their new names.
std::vector<std::string> detach_initialisers(llvm::Module& module) {
    std::vector<std::string> names;
    for (const llvm::orc::CtorDtorIterator::Element initialiser : llvm::orc::getConstructors(module)) {
        initialiser.Func->setName(names.emplace_back(fmt::format("vfx_initialise{}", names.size())));
        initialiser.Func->setLinkage(llvm::GlobalValue::ExternalLinkage);
    }
    if (llvm::GlobalVariable* list = module.getNamedGlobal("llvm.global_ctors")) {
        list->eraseFromParent();
    }
    return names;
}

/// Inlining removes the cost of the vector templates. More would take longer than the samples do.
void simplify(llvm::Module& module) {
    for (llvm::GlobalObject& object : module.global_objects()) {
        object.setComdat(nullptr);
        if (!object.isDeclaration() && !object.getName().starts_with("vfx_") &&
            !object.getName().starts_with("llvm.")) {
            object.setLinkage(llvm::GlobalValue::InternalLinkage);
        }
    }
    const std::unique_ptr<LLVMOpaquePassBuilderOptions, decltype(&LLVMDisposePassBuilderOptions)> options(
        LLVMCreatePassBuilderOptions(), LLVMDisposePassBuilderOptions);
    llvm::cantFail(llvm::unwrap(LLVMRunPasses(llvm::wrap(&module), "globaldce,cgscc(inline,function(sroa)),globaldce",
                                              nullptr, options.get())));
}

} // namespace

Jit::Jit(const frontend::Source& source) : path_(source.path) {
    [[maybe_unused]] static const bool registered =
        !llvm::InitializeNativeTarget() && !llvm::InitializeNativeTargetAsmPrinter();
    auto context = std::make_unique<llvm::LLVMContext>();
    std::unique_ptr<llvm::Module> module;
    {
        clang::EmitLLVMOnlyAction action(context.get());
        frontend::run_clang(source, action,
                            {"-O1", "-disable-llvm-passes", "-disable-lifetime-markers", "-relaxed-aliasing",
                             "-fno-access-control", "-fno-finite-loops", "-fignore-exceptions"});
        module = action.takeModule();
    }
    const std::vector<std::string> initialisers = detach_initialisers(*module);
    simplify(*module);

    llvm::orc::JITTargetMachineBuilder machine = checked(llvm::orc::JITTargetMachineBuilder::detectHost(), path_);
    machine.setCodeGenOptLevel(llvm::CodeGenOptLevel::None);
    machine.getOptions().AllowFPOpFusion = llvm::FPOpFusion::Strict;
    jit_ = checked(llvm::orc::LLJITBuilder().setJITTargetMachineBuilder(std::move(machine)).create(), path_);
    llvm::cantFail(jit_->addIRModule({std::move(module), std::move(context)}));
    for (const std::string& name : initialisers) {
        initialisers_.push_back(reinterpret_cast<void (*)()>(find(name)));
    }
}

void* Jit::find(const std::string& name) const { return checked(jit_->lookup(name), path_).toPtr<void*>(); }

void* Jit::find_if_defined(const std::string& name) const {
    const std::optional<llvm::orc::ExecutorAddr> found = llvm::expectedToOptional(jit_->lookup(name));
    return found ? found->toPtr<void*>() : nullptr;
}

void Jit::initialise() const {
    for (const auto initialiser : initialisers_) {
        initialiser();
    }
}

} // namespace vfxgen::cpu
