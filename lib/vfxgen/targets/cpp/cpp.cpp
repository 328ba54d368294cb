#include "vfxgen/targets/cpp/cpp.hpp"

#include "vfxgen/passes/names.hpp"
#include "vfxgen/passes/signed_wrap.hpp"
#include "vfxgen/targets/cpp/cpp_file.hpp"

namespace vfxgen::cpp {
namespace {

std::string print_library(const targets::Target& target, const targets::Unit& unit) {
    targets::Unit own = unit;
    passes::run(target.passes, own.module);
    if (own.pipeline.has_teamwork()) {
        passes::give_way_to(own.module, {"cpu"});
    }
    return cpp_file(own);
}

} // namespace

const targets::Target& target() {
    static const targets::Target descriptor{
        .name = "cpp",
        .title = "C++",
        .platform = "C++",
        .is_default = true,
        .files = {.extension = ".gen.hpp", .stages = targets::Stages::InLibrary, .are_embedded = false},
        .passes = {passes::wrap_signed_overflow},
        .printer = {.library = print_library},
    };
    return descriptor;
}

} // namespace vfxgen::cpp
