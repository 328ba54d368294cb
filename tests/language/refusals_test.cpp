#include "support/effect.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>

namespace language_rules_test {
namespace {

using testing::refusal_of;

struct Refusal {
    std::string body;
    /// Each error and note, without the file's name and the quoted source.
    std::string message;
};

void expect_refusals(const std::vector<Refusal>& refusals) {
    for (const auto& [body, message] : refusals) {
        std::vector<std::string> sentences;
        for (const std::string& line : vfxgen::split(refusal_of(body), '\n')) {
            if (!line.starts_with(' ') && !line.ends_with(" generated.")) {
                sentences.push_back(vfxgen::replace_all(line, "test.vfx.hpp:", ""));
            }
        }
        INFO(body);
        CHECK(vfxgen::join(sentences, "\n") == message);
    }
}

TEST_CASE("control flow that shaders lack is refused", "[language]") {
    expect_refusals({
        {"VFX_EXPORT void f() { goto end; end:; }",
         "3:23: error: goto is not supported in shaders; use a loop, break or return"},
        {"VFX_EXPORT void f() { try {} catch (...) {} }",
         "3:23: error: exceptions are not supported in shaders; return a value that says what happened"},
        {"VFX_EXPORT void f() { throw 1; }",
         "3:23: error: exceptions are not supported in shaders; return a value that says what happened"},
        {"VFX_EXPORT void f(int i) { switch (i) { case 0: if (i) { case 1: break; } } }",
         "3:58: error: a case label inside another statement is not supported in shaders; put it directly in the "
         "switch"},
        {"VFX_EXPORT void f() { asm(\"nop\"); }",
         "3:23: error: this kind of statement is not supported in shaders; rewrite it with if, switch and loops"},
        {"struct I { int i; int operator*() { return i; } void operator++() { ++i; } bool operator!=(I o) { return i "
         "!= o.i; } };\n"
         "struct R { I begin() { return {0}; } I end() { return {3}; } };\n"
         "VFX_EXPORT void f(R r) { for (int i : r) {} }",
         "5:39: error: range-for works on arrays and braced lists only; use an index"},
        {"#include <initializer_list>\n"
         "VFX_EXPORT void f() { auto list = {1, 2}; }",
         "4:28: error: a std::initializer_list works only as the braces of a range-for; use an array"},
        {"VFX_EXPORT void f(int i) { switch (i) { case 1 ... 3: break; } }",
         "3:41: error: case ranges are not supported in shaders; list each value"},
        {"VFX_EXPORT int f(int n) { return n < 2 ? 1 : n * f(n - 1); }",
         "3:50: error: 'f' calls itself, and shaders cannot recurse; use a loop"},
        {"VFX_EXPORT int f(int n) { auto g = [](auto& self, int k) -> int { return k ? self(self, k - 1) : 0; }; "
         "return g(g, n); }",
         "3:78: error: the lambda calls itself, and shaders cannot recurse; use a loop\n"
         "3:111: note: the lambda is called here"},
        {"int odd(int n);\n"
         "int even(int n) { return n ? odd(n - 1) : 1; }\n"
         "int odd(int n) { return n ? even(n - 1) : 0; }\n"
         "VFX_EXPORT int f(int n) { return even(n); }",
         "5:29: error: 'even' calls itself, and shaders cannot recurse; use a loop\n"
         "4:30: note: 'odd' is called here\n"
         "6:34: note: 'even' is called here"},
        {"float g(float x);\n"
         "VFX_EXPORT float f(float x) { return g(x); }",
         "4:38: error: 'g' has no body; define it in this file or in a header that it includes"},
        {"VFX_EXPORT float f(float x);",
         "3:18: error: 'f' has no body; define it in this file or in a header that it includes"},
        {"int g(int n, ...) { return n; }\n"
         "VFX_EXPORT int f() { return g(1, 2); }",
         "3:5: error: '...' parameters are not supported in shaders; use a variadic template\n"
         "4:29: note: 'g' is called here"},
    });
}

TEST_CASE("the heap, pointers and addresses are refused", "[language]") {
    expect_refusals({
        {"float g(float x) { return x; }\n"
         "VFX_EXPORT float f(float x) { return (x > 0 ? g : g)(x); }",
         "4:39: error: function pointers are not supported in shaders; pass a lambda to a template"},
        {"float g(float x) { return x; }\n"
         "VFX_EXPORT float f(float x) { auto p = &g; return p(x); }",
         "4:36: error: function pointers are not supported in shaders; pass a lambda to a template"},
        {"VFX_EXPORT float f() { return *new float(1); }",
         "3:32: error: shaders have no heap; use a local variable or a fixed array"},
        {"VFX_EXPORT void f() { float* p = new float[4]; delete[] p; }",
         "3:30: error: pointers are not supported in shaders; use a reference or an array index\n"
         "3:48: error: shaders have no heap; use a local variable or a fixed array"},
        {"VFX_EXPORT int f(int i) { return \"text\"[i]; }",
         "3:34: error: strings are not supported in shaders; use an enum"},
        {"VFX_EXPORT float f(float* p) { return *p; }",
         "3:27: error: pointers are not supported in shaders; use a reference or an array index"},
        {"VFX_EXPORT float f(float x) { return *&x; }",
         "3:39: error: pointers are not supported in shaders; use a reference or an array index"},
        {"VFX_EXPORT float f(float a[4]) { return a[0]; }",
         "3:26: error: an array parameter is a pointer in C++; take vfx::array, or a reference to the array"},
        {"VFX_EXPORT void f(float a, float b) { float& r = a < b ? a : b; r = 0; }",
         "3:50: error: a shader cannot keep a reference that is chosen at run time; copy the value, or use an if"},
        {"VFX_EXPORT int f(float x) { return reinterpret_cast<int&>(x); }",
         "3:36: error: this cast reinterprets memory, which shaders cannot do; use asfloat, asint or asuint"},
        {"struct S { float x; };\n"
         "VFX_EXPORT int f(S s) { return __builtin_bit_cast(int, s); }",
         "4:32: error: bit casts work on float, int and uint scalars and vectors; cast each field"},
        {"struct S { float& x; };\n"
         "VFX_EXPORT float f(float x) { return S{x}.x; }",
         "3:19: error: a reference cannot be a field in shaders; store a value or pass the reference as a parameter"},
        {"auto g(float& k) { return [&] { return k; }; }\n"
         "VFX_EXPORT float f(float x) { return g(x)(); }",
         "3:6: error: a lambda that refers to 'k' cannot be stored or returned in shaders; capture it by value\n"
         "4:38: note: 'g' is called here"},
        {"auto g(float k) { return [k]() mutable { return ++k; }; }\n"
         "VFX_EXPORT float f(float x) { return g(x)(); }",
         "3:6: error: a lambda that can change its captures cannot be stored or returned in shaders; use a struct "
         "with operator()\n"
         "4:38: note: 'g' is called here"},
        {"struct S { float x; };\n"
         "VFX_EXPORT float f(S s) { return s.*(&S::x); }",
         "4:37: error: pointers to members are not supported in shaders; pass a lambda that reads the member"},
        {"VFX_EXPORT void f() { auto g = [] {}; auto h = g; h = g; }",
         "3:53: error: a lambda, texture or buffer cannot be assigned in shaders; use a new variable"},
        {"void g() {}\n"
         "void h(auto& p) { p; }\n"
         "VFX_EXPORT void f() { h(g); }",
         "4:19: error: a function that was passed in can only be called or passed on; pass a lambda to do more\n"
         "5:23: note: 'h' is called here"},
    });
}

TEST_CASE("state that outlives a call is refused", "[language]") {
    expect_refusals({
        {"VFX_EXPORT int f() { static int n = 0; return ++n; }",
         "3:33: error: a static variable cannot keep its value between shader invocations; make it constexpr or pass "
         "it as a parameter"},
        {"VFX_EXPORT int f() { thread_local int n = 0; return ++n; }",
         "3:39: error: a static variable cannot keep its value between shader invocations; make it constexpr or pass "
         "it as a parameter"},
        {"float speed = 1;\n"
         "VFX_EXPORT float f() { return speed; }",
         "4:31: error: 'speed' is a mutable global, which shaders lack; make it constexpr or pass it as a parameter"},
        {"extern const float speed;\n"
         "VFX_EXPORT float f() { return speed; }",
         "4:31: error: 'speed' has no value here; define it in this file or in a header that it includes"},
        {"VFX_EXPORT float f(float x) { static const float first = x; return first; }",
         "3:68: error: 'first' has no value at this point; initialise it first, and without 'static' unless it is "
         "constexpr"},
        {"constexpr float k = 1;\n"
         "VFX_EXPORT void f() { const_cast<float&>(k) = 2; }",
         "4:23: error: a constant cannot be changed; copy it into a variable"},
    });
}

TEST_CASE("expressions without one portable meaning are refused", "[language]") {
    expect_refusals({
        {"void g(float& a, const float& b) { a += 1; a += b; }\n"
         "VFX_EXPORT float f(float x, float y) { g(x, y > 0 ? x : y); return x; }",
         "4:40: error: this call changes 'x', and also takes a reference that is chosen at run time and may be to it; "
         "pass a copy, or use an if"},
        {"int next(int& n) { return ++n; }\n"
         "VFX_EXPORT int3 f(int n) { return int3(next(n), next(n), next(n)); }",
         "4:35: error: one operand changes 'n' and another uses it, in an order that C++ leaves open; use separate "
         "statements"},
        {"VFX_EXPORT int f(int n) { return n++ + n; }", "3:38: error: one operand changes 'n' and another uses it, in "
                                                        "an order that C++ leaves open; use separate statements"},
        {"VFX_EXPORT float f(float3 v) { return v[3]; }", "3:41: error: index 3 is out of bounds; use 0 to 2"},
        {"VFX_EXPORT float f(array<float, 4> a) { return a[-1]; }",
         "3:50: error: index -1 is out of bounds; use 0 to 3"},
        {"constexpr float far = __builtin_inff();\n"
         "VFX_EXPORT float f() { return far; }",
         "4:31: error: infinities and NaNs are not portable between GPUs; use a large finite number"},
        {"VFX_EXPORT int f(int i) { return ({ i + 1; }); }",
         "3:34: error: this kind of expression is not supported in shaders; rewrite it with plain operators and calls"},
        {"VFX_EXPORT float f(float x) { return __real__ x; }",
         "3:38: error: this operator is not supported in shaders; remove it"},
        {"VFX_EXPORT int f(int x) { return __builtin_is_constant_evaluated() ? 1 : x; }",
         "3:34: error: shaders cannot tell constant evaluation from running; use one form for both"},
        {"namespace std { struct strong_ordering { int v; static const strong_ordering less, equal, equivalent, "
         "greater; };\n"
         "constexpr strong_ordering strong_ordering::less{-1}, strong_ordering::equal{0}, strong_ordering::greater{1}; "
         "constexpr strong_ordering strong_ordering::equivalent{0}; }\n"
         "VFX_EXPORT int f(int a, int b) { return (a <=> b).v; }",
         "5:44: error: this operator is not supported in shaders; use <, == and >"},
    });
}

TEST_CASE("types that shaders lack are refused", "[language]") {
    expect_refusals({
        {"VFX_EXPORT void f(int n) { float a[n]; }",
         "3:34: error: an array needs a constant size in shaders; give it one"},
        {"VFX_EXPORT double f(double x) { return x; }",
         "3:19: error: the type 'double' is not supported in shaders; use float\n"
         "3:28: error: the type 'double' is not supported in shaders; use float"},
        {"VFX_EXPORT void f(long long x) {}",
         "3:29: error: the type 'long long' is not supported in shaders; use int or uint"},
        {"enum class E : char { A };\n"
         "VFX_EXPORT void f(E e) {}",
         "4:21: error: the type 'E' is not supported in shaders; give the enum int or uint as its underlying type"},
        {"VFX_EXPORT void f(float __attribute__((vector_size(16))) x) {}",
         "3:58: error: the type '__attribute__((__vector_size__(4 * sizeof(float)))) float' is not supported in "
         "shaders; use a scalar, vector, matrix, array or struct"},
        {"VFX_EXPORT void f(matrix<5, 2> m) {}",
         "3:32: error: vectors and matrices have 2 to 4 components a side; use an array"},
        {"VFX_EXPORT void f(vector<double, 2> m) {}",
         "3:37: error: the type 'double' is not supported in shaders; use float"},
        {"VFX_EXPORT float f(float3 v) { array a{v.xy, v.xy}; return a[0][0]; }",
         "3:38: error: a swizzle cannot be stored in a struct or array; convert it to a vector"},
        {"VFX_EXPORT void f(array<float, 16385> a) {}",
         "3:39: error: an array holds 1 to 16384 scalars in shaders; use a buffer for more"},
        {"struct S { float a[10000], b[10000]; };\n"
         "VFX_EXPORT void f(S s) {}",
         "3:8: error: a struct holds at most 16384 scalars in shaders; use a buffer for more"},
        {"struct S;\n"
         "VFX_EXPORT void f(S& s) {}",
         "4:22: error: 'S' has no definition; include the header that defines it"},
        {"union U { float x; int i; };\n"
         "VFX_EXPORT void f(U u) {}",
         "3:7: error: unions are not supported in shaders; use a struct, or asfloat and asuint"},
        {"struct A {};\n"
         "struct B : virtual A {};\n"
         "VFX_EXPORT void f(B b) {}",
         "4:8: error: virtual base classes are not supported in shaders; remove 'virtual'"},
        {"struct S { virtual float g() { return 1; } };\n"
         "VFX_EXPORT float f(S s) { return s.g(); }",
         "3:26: error: virtual functions are not supported in shaders; use a template or a switch"},
        {"struct S { ~S() {} };\n"
         "VFX_EXPORT void f() { S s; }",
         "3:12: error: shaders copy and drop structs without running code; remove this member or make it '= default'"},
        {"struct S { S(const S&) {} };\n"
         "VFX_EXPORT void f(S s) {}",
         "3:12: error: shaders copy and drop structs without running code; remove this member or make it '= default'"},
        {"struct S { uint bits : 3; };\n"
         "VFX_EXPORT void f(S s) {}",
         "3:17: error: bit-fields are not supported in shaders; use a uint with shifts and masks"},
        {"struct S { struct { float x; }; };\n"
         "VFX_EXPORT void f(S s) {}",
         "3:12: error: anonymous structs are not supported in shaders; name the member"},
    });
}

TEST_CASE("the internals of the library are refused", "[language]") {
    expect_refusals({
        {"VFX_OP(\"bogus\") float g(float x) { return x; }\n"
         "VFX_EXPORT float f(float x) { return g(x); }",
         "4:38: error: VFX_OP is internal to the library; remove it"},
        {"VFX_EXPORT float f(float3 v) { return v.xy.storage[0]; }",
         "3:44: error: 'storage' is internal to the library; use []"},
        {"VFX_EXPORT float2 f(float2x2 m) { return m.rows[0]; }",
         "3:44: error: 'rows' is internal to the library; use []"},
    });
}

TEST_CASE("textures and buffers stay parameters", "[language]") {
    const std::string texture = "using T = Texture2D;\n";
    expect_refusals({
        {texture + "T g(T t) { return t; }\n"
                   "VFX_EXPORT void f(T t) { g(t); }",
         "4:3: error: a function cannot return a texture or buffer; return the value read from it\n"
         "5:26: note: 'g' is called here"},
        {texture + "VFX_EXPORT void f(T t) {}",
         "4:21: error: an exported function cannot take a texture or buffer; pass the value read from it"},
        {texture + "VFX_EXPORT void f() { T t; }",
         "4:25: error: a shader cannot create a texture or buffer; take it as a parameter of the stage"},
        {texture + "VFX_EXPORT void f() { T t{}; }",
         "4:26: error: a shader cannot create a texture or buffer; take it as a parameter of the stage"},
        {texture + "VFX_EXPORT void f(T a, T b) { a = b; }",
         "4:33: error: a lambda, texture or buffer cannot be assigned in shaders; use a new variable"},
        {texture + "void g(T) {}\n"
                   "VFX_EXPORT void f(T a, T b, bool c) { g(c ? a : b); }",
         "5:41: error: a texture or buffer cannot be chosen at run time; read each in its own branch"},
        {texture + "struct S { T t; };\n"
                   "VFX_EXPORT void f(S s) {}",
         "4:14: error: a texture or buffer cannot be stored in a struct or array; pass it as a parameter"},
    });
}

TEST_CASE("an export is one plain function", "[language]") {
    expect_refusals({
        {"VFX_EXPORT constexpr float speed = 1;", "3:28: error: only functions can be exported; remove the marker"},
        {"template <class T> VFX_EXPORT T f(T x) { return x; }",
         "3:33: error: a template cannot be exported; export a plain function that calls it"},
        {"VFX_EXPORT float f(auto x) { return x; }",
         "3:18: error: a template cannot be exported; export a plain function that calls it"},
        {"struct S { VFX_EXPORT float f() { return 1; } };",
         "3:29: error: a member function, operator or consteval function cannot be exported; export a plain function "
         "that calls it"},
        {"VFX_EXPORT consteval float f() { return 1; }",
         "3:28: error: a member function, operator or consteval function cannot be exported; export a plain function "
         "that calls it"},
        {"VFX_EXPORT float& f(float& x) { return x; }",
         "3:19: error: an exported function cannot return a reference; return a value"},
        {"constexpr auto g = [] {};\n"
         "VFX_EXPORT void f(decltype(g) h) {}",
         "4:31: error: an exported function cannot take or return a lambda; export a function that uses one"},
        {"VFX_EXPORT auto g(float k) { return [k] { return k; }; }",
         "3:17: error: an exported function cannot take or return a lambda; export a function that uses one"},
        {"constexpr auto g = [] {};\n"
         "VFX_EXPORT void f(array<decltype(g), 2> h) {}",
         "4:41: error: an exported function cannot take or return a lambda; export a function that uses one"},
        {"VFX_EXPORT float f(float x) { return x; }\n"
         "VFX_EXPORT int f(int x) { return x; }",
         "4:16: error: another exported function is named 'f', and shaders share one namespace; rename one\n"
         "3:18: note: the other one is here"},
        {"namespace a { VFX_EXPORT void f() {} }\n"
         "namespace b { VFX_EXPORT void f() {} }",
         "4:31: error: another exported function is named 'f', and shaders share one namespace; rename one\n"
         "3:31: note: the other one is here"},
        {"struct VFX_EXPORT S { float x; };", "3:19: error: only functions can be exported; remove the marker"},
    });
}

TEST_CASE("markers that make no sense are refused", "[language]") {
    expect_refusals({
        {"VFX_EXPORT void f(VFX_RANGE(0, \"1\") float x) {}",
         "3:43: error: VFX_RANGE takes finite int or float constants"},
        {"VFX_EXPORT void f(VFX_RANGE(0, __builtin_inff()) float x) {}",
         "3:56: error: VFX_RANGE takes finite int or float constants"},
        {"VFX_EXPORT void f(VFX_UNIT float x) {}",
         "3:34: error: VFX_UNIT needs a float vector without a range; remove a marker"},
        {"VFX_EXPORT void f(VFX_UNIT VFX_RANGE(0, 1) float3 x) {}",
         "3:51: error: VFX_UNIT needs a float vector without a range; remove a marker"},
        {"VFX_EXPORT void f(VFX_RANGE(2, 1) float x) {}",
         "3:41: error: no float lies in the range [2, 1]; give the lower end first, and room for a value"},
        {"struct S { VFX_RANGE(0.25, 0.75) int n; };\n"
         "VFX_EXPORT void f(S s) {}",
         "3:38: error: no int lies in the range [0.25, 0.75]; give the lower end first, and room for a value"},
        {"VFX_EXPORT void f(VFX_RANGE(-5, -1) uint x) {}",
         "3:42: error: no uint lies in the range [-5, -1]; give the lower end first, and room for a value"},
        {"VFX_EXPORT VFX_ACCURACY(-1) void f() {}",
         "3:34: error: VFX_ACCURACY is the error that you accept, so it cannot be negative"},
    });
}

TEST_CASE("Clang refuses what C++ leaves undefined", "[language]") {
    expect_refusals({
        {"VFX_EXPORT float f() { return 1e50f; }",
         "3:31: error: magnitude of floating-point constant too large for type 'float'; maximum is 3.40282347E+38"},
        {"VFX_EXPORT float f(float x) { if (x > 0) { return 1; } }",
         "3:56: error: non-void function does not return a value in all control paths"},
        {"VFX_EXPORT float f() { float x; return x; }",
         "3:40: error: variable 'x' is uninitialized when used here\n"
         "3:31: note: initialize the variable 'x' to silence this warning"},
        {"VFX_EXPORT int f(int x) { return x / 0; }", "3:36: error: division by zero is undefined"},
        {"VFX_EXPORT int f(int x) { return x << 32; }", "3:36: error: shift count >= width of type"},
    });
}

TEST_CASE("common slips get advice, without notes from the library", "[language]") {
    expect_refusals({
        {"#include <vector>",
         "3:10: fatal error: 'vector' file not found; add its folder with -I, or include it inside #ifndef __VFXGEN__"},
        {"VFX_EXPORT float2 f(float3 v) { return v; }",
         "3:40: error: no viable conversion from returned value of type 'vector<[...], 3>' to function return type "
         "'vector<[...], 2>'; drop components with a swizzle, or convert with a constructor"},
        {"VFX_EXPORT float3 f(float3 v, float2 w) { return v + w; }",
         "3:52: error: invalid operands to binary expression ('float3' (aka 'vector<float, 3>') and 'float2' (aka "
         "'vector<float, 2>')); vectors need the same width, and bit operators integers"},
        {"VFX_EXPORT float3 f(float3 v) { return v > 0 ? v : -v; }",
         "3:40: error: value of type 'detail::truth<vector<float, 3>, int>' (aka 'vector<bool, 3>') is not "
         "contextually convertible to 'bool'; use select, any or all"},
        {"VFX_EXPORT float3 f(float3x3 m, float3 v) { return m * v; }",
         "3:54: error: invalid operands to binary expression ('float3x3' (aka 'matrix<3, 3>') and 'float3' (aka "
         "'vector<float, 3>')); multiply a matrix and a vector with mul"},
        {"VFX_EXPORT float f(float4 v) { auto q = v.xy; return q.x; }",
         "3:56: error: no member named 'x' in 'vfx::swizzle<float, 0, 1>'; make the swizzle a vector first, as in "
         "float2(v.xy)"},
    });
}

TEST_CASE("habits from HLSL and GLSL get advice", "[language]") {
    expect_refusals({
        {"float f(float x) { return x % 2; }", "3:29: error: invalid operands to binary expression ('float' and "
                                               "'int'); use fmod for %, and asuint for a float's bits"},
        {"float f(float4x4 m) { return m._m01; }",
         "3:32: error: no member named '_m01' in 'vfx::matrix<4, 4>'; write m[row][column], counting from 0"},
        {"float3 f(float x) { return x.xxx; }",
         "3:29: error: member reference base type 'float' is not a structure or union; a scalar has no swizzles, so "
         "use a constructor, as in float3(x)"},
        {"float3 f(float4x4 m, float3 v) { return mul(m, v); }",
         "3:41: error: no matching function for call to 'mul'; the sizes must match, as in mul(m, float4(v, 1))"},
        {"void f(half3 v);",
         "3:8: error: unknown type name 'half3'; include <vfx/half.hpp> for half and its vectors, or use float"},
        {"void f(half3x3 m);", "3:8: error: unknown type name 'half3x3'; use float and its vectors"},
        {"void f(vec3 v);",
         "3:8: error: unknown type name 'vec3'; use HLSL's names, such as float3, float4x4, lerp and rsqrt"},
        {"void f(inout float x);", "3:8: error: unknown type name 'inout'; take a reference, as in float& x"},
        {"void f() { [unroll] for (;;) {} }", "3:13: error: use of undeclared identifier 'unroll'; leave out HLSL's "
                                              "attributes\n3:21: error: expected body of lambda expression"},
        {"void f() { discard; }",
         "3:12: error: use of undeclared identifier 'discard'; return a struct with a VFX_DISCARD field"},
    });
}

TEST_CASE("a refusal shows the calls that lead to it", "[language]") {
    CHECK(refusal_of("void inner() { throw 1; }\n"
                     "void outer() { inner(); }\n"
                     "VFX_EXPORT void f() { outer(); }") ==
          R"(test.vfx.hpp:3:16: error: exceptions are not supported in shaders; return a value that says what happened
    3 | void inner() { throw 1; }
      |                ^
test.vfx.hpp:4:16: note: 'inner' is called here
    4 | void outer() { inner(); }
      |                ^
test.vfx.hpp:5:23: note: 'outer' is called here
    5 | VFX_EXPORT void f() { outer(); }
      |                       ^)");
}

TEST_CASE("all errors of a file are reported, each once", "[language]") {
    expect_refusals({{"void shared() { new int; }\n"
                      "VFX_EXPORT void f() {\n"
                      "    double wide = 1;\n"
                      "    wide += 1;\n"
                      "    shared();\n"
                      "    throw 1;\n"
                      "}\n"
                      "VFX_EXPORT void g() { shared(); g(); }",
                      "5:12: error: the type 'double' is not supported in shaders; use float\n"
                      "6:13: error: the type 'double' is not supported in shaders; use float\n"
                      "3:17: error: shaders have no heap; use a local variable or a fixed array\n"
                      "7:5: note: 'shared' is called here\n"
                      "8:5: error: exceptions are not supported in shaders; return a value that says what happened\n"
                      "10:33: error: 'g' calls itself, and shaders cannot recurse; use a loop"}});
}

TEST_CASE("errors past the first hundred are counted", "[language]") {
    std::string body = "VFX_EXPORT void f() {\n";
    for (int i = 0; i < 103; ++i) {
        body += "new int;\n";
    }
    CHECK_THAT(refusal_of(body + "}"), Catch::EndsWith("  103 | new int;\n      | ^\n3 more errors are not shown"));
}

TEST_CASE("code that no export calls is left alone", "[language]") {
    CHECK(refusal_of("double* host() { return new double; }\nVFX_EXPORT void f() {}") == "accepted");
}

} // namespace
} // namespace language_rules_test
