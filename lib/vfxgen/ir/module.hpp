// The IR: typed expression trees inside structured statements.
//
// It stays as near to the source as the targets allow, with its names, comments and loops, because the output is read
// by people. It is plain values: a pass copies a module and changes its copy. `validate` checks the invariants:
// - Types match exactly; every conversion is an operation.
// - Expressions have no side effects, so they may be repeated, dropped or reordered.
// - A function or struct comes after all that it uses, so nothing recurses.
// - Matrices are held by rows, as in HLSL, until `to_column_major`.
#pragma once

#include "vfxgen/ir/markers.hpp"
#include "vfxgen/ir/ops.hpp"
#include "vfxgen/ir/resource.hpp"
#include "vfxgen/ir/type.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfxgen::ir {

/// A 32-bit scalar of any type; a bool is 0 or 1.
using Word = std::uint32_t;

struct Location {
    std::uint32_t file = 0; ///< Into Module::files.
    std::uint32_t line = 0; ///< From 1; 0 for code that vfxgen made.
    std::uint32_t column = 0;

    auto operator<=>(const Location&) const = default;
};

struct SourceFile {
    std::string path;
    std::shared_ptr<const std::string> text;
    bool is_library = false;
};

/// What everything with a name has.
struct Entity {
    std::string name{};
    std::string source_name{}; ///< What the user wrote, where `name` had to change.
    std::string doc{};
    std::vector<Marker> markers{};
    Location at{};

    /// The first of its kind.
    const Marker* marker(Mark wanted) const;
    bool has(Mark wanted) const { return marker(wanted) != nullptr; }

    /// What the marker holds, or null if there is none. `Mark` says which type that is.
    template <class Value> const Value* value_of(Mark wanted) const {
        const Marker* found = marker(wanted);
        return found != nullptr ? &std::get<Value>(found->value) : nullptr;
    }
    const Range* range() const { return value_of<Range>(Mark::Range); }
    const std::string* name_in(Mark wanted) const { return value_of<std::string>(wanted); }
    std::optional<Stage> stage() const;
};

enum class ExprKind : std::uint8_t {
    Constant,    ///< A scalar; `index` holds its bits.
    Local,       ///< Function::locals[index].
    Global,      ///< Module::globals[index].
    Member,      ///< Field `index` of args[0].
    Index,       ///< args[0][args[1]]: an element, a component or a row.
    Swizzle,     ///< Of args[0]; `index` holds two bits per component.
    Construct,   ///< From its parts. A vector also repeats one scalar, and no argument means zero.
    Operation,   ///< `op`. Both and Either on scalars short-circuit.
    Call,        ///< Module::functions[index].
    Conditional, ///< args[0] ? args[1] : args[2], where evaluating both arms would be harmless.
};

/// Which enum constant the source wrote for a number.
struct Enumerator {
    std::uint32_t enumeration = 0; ///< Into Module::enumerations.
    std::uint32_t position = 0;    ///< Into its values.
};

/// Free of side effects, except for a call or an atomic that is the whole value of a Declare or Call statement.
struct Expr {
    ExprKind kind = ExprKind::Construct;
    Type type{};
    std::uint32_t index = 0;
    std::vector<Expr> args{};
    Op op = Op::Add;
    Location at{};
    std::optional<Enumerator> enumerator{}; ///< Of a constant. It only names the value.

    unsigned component(unsigned i) const { return (index >> (2 * i)) & 3U; }
    bool is(Op wanted) const { return kind == ExprKind::Operation && op == wanted; }
    bool is_atomic() const { return kind == ExprKind::Operation && ir::is_atomic(op); }
};

enum class StmtKind : std::uint8_t {
    Declare, ///< The local exprs[0], with the value exprs[1].
    Assign,  ///< exprs[0] = exprs[1].
    Call,    ///< exprs[0], for its effects.
    If,      ///< exprs[0], then blocks[0], else blocks[1].
    Loop,    ///< While exprs[0], if present: blocks[0], then the assignments of blocks[1].
    Switch,  ///< On exprs[0]: blocks[i] for labels[i]. No case falls through or continues a loop.
    Break,
    Continue,
    Return, ///< exprs[0], if present.
    Discard,
    EmitVertex,
    Barrier,
};

struct Stmt;
using Block = std::vector<Stmt>;

struct Stmt {
    StmtKind kind;
    std::vector<Expr> exprs{};
    std::vector<Block> blocks{};
    std::vector<std::vector<Word>> labels{}; ///< An empty list is the default.
    Location at{};
    std::optional<std::uint32_t> enumeration{}; ///< That names the labels of a switch.
    bool keeps_branch = false;                  ///< Asks the compiler not to compute both sides of an if.
};

struct Variable : Entity {
    Type type{};
    bool is_reference = false; ///< A parameter through which the function writes.
    bool is_borrowed = false;  ///< A parameter that C++ passes by reference, whether or not it is written.
};

struct Function : Entity {
    Type result{};
    std::vector<Variable> locals{}; ///< The parameters come first.
    std::uint32_t parameter_count = 0;
    Block body{};
    std::string address{}; ///< For an exported function or stage: a C++ expression that points to it in its source.

    std::vector<Variable> parameters() const { return {locals.begin(), locals.begin() + parameter_count}; }
};

struct Field : Entity {
    Type type{};
    std::uint32_t offset = 0;
    std::uint32_t matrix_stride = 0;
    std::vector<Word> initial{}; ///< The default member initialiser, if it is a constant.
};

/// Offsets and strides are those of the language that was read, or of GPU memory once laid out for it.
struct Struct : Entity {
    std::vector<Field> fields{};
    std::uint32_t size = 0;
};

struct Array {
    Type element{};
    std::uint32_t count = 0; ///< 0 for a buffer.
    std::uint32_t stride = 0;
    bool writable = false;  ///< Of a buffer.
    bool laid_out = false;  ///< Lives in GPU memory, so it is never the type of a variable.
    bool is_shared = false; ///< A buffer of one element, which each group of threads has to itself.

    auto operator<=>(const Array&) const = default;
};

struct Enumeration : Entity {
    std::vector<std::pair<std::string, std::int64_t>> values{};
    Scalar scalar = Scalar::Int;
};

/// A resource's type says which kind it is. A keyword is an int that the host chooses when it compiles the shader.
enum class Storage : std::uint8_t { Constant, Input, Output, Resource, Keyword };

enum class Builtin : std::uint8_t {
    None,
    Position,
    FragCoord,
    FragDepth,
    FrontFacing,
    VertexIndex,
    InstanceIndex,
    ThreadId,
    PrimitiveId,
    LocalIndex,
    GroupId
};

struct Global : Entity {
    Type type{};
    Storage storage = Storage::Constant;
    Expr value{};           ///< Of a constant, or a keyword's default.
    std::uint32_t slot = 0; ///< The location, the binding or the keyword's number.
    Builtin builtin = Builtin::None;
};

struct Module {
    std::vector<SourceFile> files;
    std::vector<Struct> structs; ///< Each after those that it contains.
    std::vector<Array> arrays;
    std::vector<Enumeration> enumerations;
    std::vector<Global> globals;
    std::vector<Function> functions; ///< Each after those that it calls.

    Type array_of(const Array& array);
    Type add_struct(Struct definition);
    const Struct& struct_of(Type type) const { return structs[type.index]; }
    const Array& array(Type type) const { return arrays[type.index]; }

    bool is_shared(Type type) const { return type.kind == TypeKind::Buffer && array(type).is_shared; }
    /// The number of fields, elements, rows or components. A scalar has none.
    std::uint32_t part_count(Type type) const;
    Type part_type(Type type, std::uint32_t i) const;
    /// The number of scalars in a value.
    std::uint32_t word_count(Type type) const;
    /// Their types, in order; a matrix goes row by row.
    std::vector<Scalar> scalars(Type type) const;

    /// As the language spells it.
    std::string type_name(Type type) const;
    std::optional<std::uint32_t> find_function(std::string_view name) const;

    /// The enum that a parameter or field has as its type, or null.
    const Enumeration* enumeration_of(const Entity& entity) const;
    /// The name of the enum constant that the expression is, or null.
    const std::string* enumerator_name(const Expr& expr) const;
    /// A label of a switch as a constant.
    Expr label(const Stmt& choice, Word bits) const;
};

/// A module whose last function is an entry point. That function has no parameters: it works on the globals.
struct Shader {
    Module module;
    Stage stage = Stage::Compute;
    std::uint32_t size = 1; ///< Threads in a group, or the most vertices that a geometry stage emits.
};

} // namespace vfxgen::ir
