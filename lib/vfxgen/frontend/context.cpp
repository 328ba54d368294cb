#include "vfxgen/frontend/context.hpp"

#include "vfxgen/frontend/file_system.hpp"
#include "vfxgen/frontend/halves.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <clang/AST/Attr.h>
#include <clang/AST/Expr.h>
#include <clang/AST/RawCommentList.h>
#include <clang/Basic/SourceManager.h>
#include <llvm/Support/JSON.h>

#include <cmath>

namespace vfxgen::frontend {
namespace {

constexpr llvm::StringLiteral marker_prefix = "vfx:";
constexpr std::size_t shown_calls = 10;

std::optional<double> evaluate_number(const clang::Expr& expr, const clang::ASTContext& ast) {
    clang::Expr::EvalResult result;
    if (expr.isValueDependent() || !expr.EvaluateAsRValue(result, ast)) {
        return std::nullopt;
    }
    if (result.Val.isInt()) {
        return result.Val.getInt().roundToDouble(result.Val.getInt().isSigned());
    }
    if (result.Val.isFloat() && result.Val.getFloat().isFinite() &&
        expr.getType()->isSpecificBuiltinType(clang::BuiltinType::Float)) {
        return result.Val.getFloat().convertToDouble();
    }
    return std::nullopt;
}

/// That of a function is its result's.
clang::QualType declared_type(const clang::NamedDecl& declaration) {
    if (const auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration)) {
        return function->getReturnType();
    }
    const auto* value = llvm::dyn_cast<clang::ValueDecl>(&declaration);
    return value != nullptr ? value->getType() : clang::QualType();
}

} // namespace

Context::Context(clang::ASTContext& ast, Dialect dialect) : ast_(ast), dialect_(dialect) {
    // The main file is file 0.
    locate(ast.getSourceManager().getLocForStartOfFile(ast.getSourceManager().getMainFileID()));
}

ir::Location Context::locate(clang::SourceLocation location) {
    if (location.isInvalid()) {
        return {};
    }
    const clang::SourceManager& sources = ast_.getSourceManager();
    const auto [file, offset] = sources.getDecomposedLoc(sources.getFileLoc(location));
    const auto [known, is_new] = files_.emplace(file, static_cast<std::uint32_t>(module_.files.size()));
    if (is_new) {
        const clang::OptionalFileEntryRef entry = sources.getFileEntryRefForID(file);
        llvm::StringRef path = entry ? entry->getName() : "<command line>";
        const bool is_library = path.consume_front(library_root);
        if (is_library) {
            path.consume_front("include/");
        }
        module_.files.push_back(
            {path.str(), std::make_shared<const std::string>(sources.getBufferData(file)), is_library});
    }
    return {known->second, sources.getLineNumber(file, offset), sources.getColumnNumber(file, offset)};
}

void Context::report(ir::Location at, const std::string& message, std::vector<ir::Note> notes) {
    for (std::size_t i = 0; i < std::min(call_chain_.size(), shown_calls); ++i) {
        const ir::Note& call = call_chain_[call_chain_.size() - 1 - i];
        if (call.at.line != 0) {
            notes.push_back(call);
        }
    }
    diagnostics_.error(at, message, notes);
}

void Context::refuse(ir::Location at, const std::string& message) {
    report(at, message);
    throw Refused();
}

ir::Entity Context::entity_of(const clang::NamedDecl& declaration) {
    ir::Entity entity{.name = declaration.getIdentifier() != nullptr ? declaration.getName().str() : "",
                      .at = locate(declaration.getLocation())};
    if (!llvm::isa<clang::VarDecl>(declaration)) {
        if (const clang::RawComment* comment = ast_.getRawCommentForAnyRedecl(&declaration)) {
            entity.doc = trim(comment->getFormattedText(ast_.getSourceManager(), ast_.getDiagnostics()));
        }
    }
    for (const auto* attribute : declaration.specific_attrs<clang::AnnotateAttr>()) {
        llvm::StringRef text = attribute->getAnnotation();
        if (!text.consume_front(marker_prefix)) {
            continue;
        }
        if (text.consume_front("accept ")) {
            // The user's own words, of which JSON and XML can hold only valid UTF-8.
            entity.markers.push_back(
                {ir::Mark::Accept, llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text)});
        } else if (std::optional<ir::Marker> marker = read_marker(vfxgen::split(text, ' '), *attribute, entity.at)) {
            entity.markers.push_back(std::move(*marker));
        }
    }
    if (is_half(declared_type(declaration))) {
        entity.markers.push_back({ir::Mark::Half});
    }
    return entity;
}

std::optional<ir::Marker> Context::read_marker(const std::vector<std::string>& words,
                                               const clang::AnnotateAttr& attribute, ir::Location at) {
    if (words.at(0) == "attribute") {
        return ir::Marker{ir::Mark::Attribute, ir::Attribute{words.at(1), words.size() > 2 ? words[2] : ""}};
    }
    std::vector<double> numbers;
    for (const clang::Expr* argument : attribute.args()) {
        const std::optional<double> number = evaluate_number(*argument, ast_);
        if (!number) {
            refuse(at, fmt::format("VFX_{} takes finite int or float constants", to_upper(words[0])));
        }
        numbers.push_back(*number);
    }
    try {
        return ir::parse_marker(words, numbers);
    } catch (const ir::BadMarker& problem) {
        report(at, problem.what());
        return std::nullopt;
    }
}

std::optional<llvm::StringRef> find_marker(const clang::Decl& declaration, llvm::StringRef name) {
    for (const auto* attribute : declaration.specific_attrs<clang::AnnotateAttr>()) {
        llvm::StringRef text = attribute->getAnnotation();
        if (text.consume_front(marker_prefix) && text.consume_front(name) &&
            (text.empty() || text.consume_front(" "))) {
            return text;
        }
    }
    return std::nullopt;
}

} // namespace vfxgen::frontend
