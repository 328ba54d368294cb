// Starts libTooling on an empty file: the least that any tool built on it costs.
#include <clang/Frontend/FrontendActions.h>
#include <clang/Tooling/Tooling.h>

int main() {
    return clang::tooling::runToolOnCodeWithArgs(std::make_unique<clang::SyntaxOnlyAction>(), "", {"-std=c++20"}) ? 0
                                                                                                                  : 1;
}
