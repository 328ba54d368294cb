#include "vfxgen/frontend/clang_session.hpp"

#include "vfxgen/frontend/file_system.hpp"
#include "vfxgen/frontend/precompiled.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/FrontendAction.h>
#include <clang/Frontend/TextDiagnosticPrinter.h>
#include <clang/Lex/Preprocessor.h>
#include <clang/Tooling/Tooling.h>
#include <llvm/TargetParser/Host.h>

namespace vfxgen::frontend {
namespace {

/// Ends the parse before a huge expression overflows Clang's stack or a macro expands for ever.
class TokenLimits {
public:
    explicit TokenLimits(clang::DiagnosticsEngine& diagnostics) : diagnostics_(&diagnostics) {}

    void operator()(const clang::Token& token) {
        if (token.isOneOf(clang::tok::semi, clang::tok::comma, clang::tok::l_brace, clang::tok::r_brace)) {
            in_expression_ = 0;
        }
        if (!diagnostics_->hasFatalErrorOccurred()) {
            if (++in_expression_ > max_tokens_per_expression) {
                stop(token,
                     fmt::format("this expression has more than {} tokens; split it", max_tokens_per_expression));
            } else if (++total_ > max_tokens) {
                stop(token, fmt::format("this file expands to more than {} tokens; split it", max_tokens));
            }
        }
        if (diagnostics_->hasFatalErrorOccurred() && !token.isAnnotation()) {
            // The watcher is handed the very token that the parser reads next.
            const_cast<clang::Token&>(token).setKind(clang::tok::eof);
        }
    }

private:
    void stop(const clang::Token& token, const std::string& message) const {
        diagnostics_->Report(token.getLocation(), diagnostics_->getCustomDiagID(clang::DiagnosticsEngine::Fatal, "%0"))
            << message;
    }

    clang::DiagnosticsEngine* diagnostics_;
    std::size_t in_expression_ = 0;
    std::size_t total_ = 0;
};

/// Hooks into the preprocessor once it exists.
class GuardInstaller : public clang::DependencyCollector {
public:
    void attachToPreprocessor(clang::Preprocessor& preprocessor) override {
        preprocessor.setTokenWatcher(TokenLimits(preprocessor.getDiagnostics()));
    }
};

class ActionRunner : public clang::tooling::ToolAction {
public:
    ActionRunner(clang::FrontendAction& action, llvm::raw_ostream& messages) : action_(action), messages_(messages) {}

    bool runInvocation(std::shared_ptr<clang::CompilerInvocation> invocation, clang::FileManager* files,
                       std::shared_ptr<clang::PCHContainerOperations> containers,
                       clang::DiagnosticConsumer* consumer) override {
        clang::CompilerInstance compiler(std::move(containers));
        compiler.setInvocation(std::move(invocation));
        compiler.setFileManager(files);
        compiler.createDiagnostics(consumer, false);
        compiler.createSourceManager(*files);
        compiler.setVerboseOutputStream(messages_);
        compiler.addDependencyCollector(std::make_shared<GuardInstaller>());
        return compiler.ExecuteAction(action_);
    }

private:
    clang::FrontendAction& action_;
    llvm::raw_ostream& messages_;
};

/// Rewords the messages of Clang whose advice does not apply here.
std::string reworded(std::string text) {
    text = replace_all(std::move(text), "note: use -fbracket-depth=N to increase maximum nesting level",
                       "note: split the expression");
    text = replace_all(std::move(text), "' file not found\n",
                       "' file not found; add its folder with -I, or include it inside #ifndef __VFXGEN__\n");
    return replace_all(replace_all(std::move(text), std::string(library_root) + "include/", ""), library_root, "");
}

} // namespace

std::vector<std::string> language_arguments(Dialect dialect) {
    const std::string root(library_root);
    const bool metal = dialect == Dialect::Metal;
    return {"-triple", llvm::sys::getProcessTriple(), "-x", "c++", "-std=c++20", "-fgnuc-version=4.2.1",
            "-D__VFXGEN__=1", "-nostdsysteminc", "-nobuiltininc", "-I", root + "include", "-I",
            root + (metal ? "metal" : "std"),
            // A literal without `f` is a float, as in every shader language.
            "-cl-single-precision-constant", "-ffp-contract=off", "-fwrapv", "-ftrivial-auto-var-init=zero",
            // These parse so that lowering can refuse them in its own words.
            "-fcxx-exceptions", "-fexceptions", "-fno-threadsafe-statics", "-pic-level", "2", "-Wno-everything",
            "-Werror=return-type", "-Werror=uninitialized", "-Werror=c++11-narrowing", "-Werror=return-stack-address",
            "-Werror=dangling", "-Werror=literal-range", "-Werror=date-time", "-ferror-limit", "100"};
}

std::vector<std::string> run_clang(const Source& source, clang::FrontendAction& action,
                                   const std::vector<std::string>& extra_arguments) {
    std::vector<std::string> arguments{"vfxgen", "-cc1"};
    std::ranges::copy(language_arguments(source.dialect), std::back_inserter(arguments));
    std::ranges::copy(extra_arguments, std::back_inserter(arguments));
    for (const std::string& directory : source.include_directories) {
        arguments.insert(arguments.end(), {"-I", directory});
    }
    for (const std::string& define : source.defines) {
        arguments.insert(arguments.end(), {"-D", define});
    }
    if (const auto header = find_precompiled_header(source)) {
        arguments.insert(arguments.end(), {"-include-pch", header->string(), "-fno-validate-pch"});
    }
    Source named = source;
    named.path = source.path.starts_with('-') ? "./" + source.path : source.path;
    arguments.push_back(named.path);

    const auto file_system = llvm::makeIntrusiveRefCnt<SourceFileSystem>(named);
    const auto files = llvm::makeIntrusiveRefCnt<clang::FileManager>(clang::FileSystemOptions(), file_system);
    const auto options = llvm::makeIntrusiveRefCnt<clang::DiagnosticOptions>();
    options->ShowOptionNames = 0;
    options->MessageLength =
        source.text.size() / (1 + static_cast<std::size_t>(std::ranges::count(source.text, '\n'))) > 500 ? 200 : 0;
    std::string messages;
    llvm::raw_string_ostream stream(messages);
    clang::TextDiagnosticPrinter printer(stream, options.get());
    ActionRunner runner(action, stream);
    clang::tooling::ToolInvocation invocation(arguments, &runner, files.get(),
                                              std::make_shared<clang::PCHContainerOperations>());
    invocation.setDiagnosticConsumer(&printer);
    invocation.setDiagnosticOptions(options.get());
    const bool succeeded = invocation.run();
    file_system->rethrow_failure();
    if (!succeeded) {
        throw Error(ExitStatus::BadInput, std::string(trim(reworded(messages))));
    }
    return file_system->included_files();
}

} // namespace vfxgen::frontend
