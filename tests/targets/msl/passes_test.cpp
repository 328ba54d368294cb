#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/validate.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/targets/msl/lerp.hpp"
#include "vfxgen/targets/msl/matrix_tables.hpp"
#include "vfxgen/targets/msl/metal_names.hpp"

#include <catch2/catch.hpp>

namespace testing::msl_passes {
namespace {

namespace ir = vfxgen::ir;
namespace msl = vfxgen::msl;

ir::Function function_of(const std::string& name, ir::Type result, const std::vector<ir::Type>& parameters) {
    ir::Function function{{.name = name}, result};
    for (const ir::Type type : parameters) {
        ir::add_local(function, "p" + std::to_string(function.parameter_count++), type);
    }
    return function;
}

const ir::Expr& returned_by(const ir::Function& function) { return function.body.back().exprs.at(0); }

TEST_CASE("spell_out_lerp adds one function for each type, before its callers", "[metal][passes]") {
    ir::Module module;
    ir::Function inner = function_of("inner", ir::float_type, {ir::float_type});
    const ir::Expr x = ir::local(inner, 0);
    const ir::Expr once = ir::operation(ir::Op::Lerp, ir::float_type, {x, x, x});
    inner.body.push_back(ir::return_value(ir::operation(ir::Op::Lerp, ir::float_type, {once, x, x})));
    module.functions.push_back(inner);
    ir::Function outer = function_of("outer", ir::float_type, {ir::float_type});
    outer.body.push_back(ir::return_value(ir::call(module, 0, {x})));
    module.functions.push_back(outer);

    msl::spell_out_lerp(module);
    ir::validate(module);
    REQUIRE(module.functions.size() == 3);
    CHECK(module.functions[0].name == "vfx_lerp");
    CHECK_FALSE(ir::any_expr(returned_by(module.functions[1]), [](const ir::Expr& e) { return e.is(ir::Op::Lerp); }));
    CHECK(module.functions[returned_by(module.functions[2]).index].name == "inner");
}

TEST_CASE("store_tables_as_vectors keeps the numbers, and builds a matrix where one is read", "[metal][passes]") {
    ir::Module module;
    const ir::Type type = module.array_of({ir::matrix(2, 2), 2});
    const std::vector<ir::Word> words{1, 2, 3, 4, 5, 6, 7, 8};
    std::span<const ir::Word> unread = words;
    const ir::Expr table =
        ir::add_global(module, {{.name = "t"}, type, ir::Storage::Constant, ir::constant_from(module, type, unread)});
    ir::Function function = function_of("f", ir::matrix(2, 2), {ir::int_type});
    function.body.push_back(ir::return_value(ir::element(module, table, ir::local(function, 0))));
    module.functions.push_back(function);

    msl::store_tables_as_vectors(module);
    ir::validate(module);
    CHECK(module.part_type(module.globals[0].type, 0).is_struct());
    CHECK(ir::constant_words(module, module.globals[0].value) == words);
    CHECK(returned_by(module.functions[0]).kind == ir::ExprKind::Construct);
    CHECK(returned_by(module.functions[0]).args.size() == 2);
}

TEST_CASE("keep_matrix_arrays_local leaves no constant array of matrices", "[metal][passes]") {
    ir::Module module;
    const ir::Type nested = module.array_of({module.array_of({ir::matrix(2, 2), 3}), 2});
    ir::Function function = function_of("f", nested, {});
    function.body.push_back(ir::return_value(ir::zero(nested)));
    module.functions.push_back(function);

    msl::keep_matrix_arrays_local(module);
    ir::validate(module);
    CHECK(module.functions[0].locals.size() == 1);
    CHECK_FALSE(ir::any_expr(returned_by(module.functions[0]),
                             [](const ir::Expr& each) { return each.type.is_array() && ir::is_constant(each); }));
}

TEST_CASE("avoid_metal_names renames only what would clash", "[metal][passes]") {
    const ir::Type float2 = ir::numeric(ir::Scalar::Float, 2);
    ir::Module module;
    module.add_struct({{.name = "bezier"}, {{{.name = "CHAR_MAX"}, float2}, {{.name = "quad"}, float2}}});
    module.functions = {function_of("divide", {}, {float2, float2}),
                        function_of("divide", {}, {float2, ir::float_type}),
                        function_of("extract_bits", {}, {ir::int_type, ir::uint_type, ir::uint_type}),
                        function_of("hadd", {}, {float2, float2}),
                        function_of("bezier", {}, {float2}),
                        function_of("decay", {}, {}),
                        function_of("simd_packed_char16", {}, {}),
                        function_of("float5", {}, {})};

    msl::avoid_metal_names(module);
    std::string names = module.structs[0].name;
    for (const ir::Field& field : module.structs[0].fields) {
        names += " " + field.name;
    }
    for (const ir::Function& function : module.functions) {
        names += " " + function.name;
    }
    CHECK(names == "bezier_ CHAR_MAX_ quad divide_ divide extract_bits_ hadd bezier decay_ simd_packed_char16_ float5");
}

} // namespace
} // namespace testing::msl_passes
