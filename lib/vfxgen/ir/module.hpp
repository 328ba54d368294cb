// The IR: typed expression trees inside structured statements.
#pragma once

#include "vfxgen/ir/ops.hpp"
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

/// A VFX_ marker, or an attribute of Metal.
struct Marker {
    std::string name;
    std::vector<std::string> words{};
    std::vector<double> numbers{};
};

/// What everything with a name has.
struct Entity {
    std::string name{};
    std::string source_name{}; ///< What the user wrote, where `name` had to change.
    std::string doc{};
    std::vector<Marker> markers{};
    Location at{};

    const Marker* marker(std::string_view wanted) const;
    bool has(std::string_view wanted) const { return marker(wanted) != nullptr; }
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

/// Free of side effects, except for a call that is the whole value of a Declare or Call statement.
struct Expr {
    ExprKind kind = ExprKind::Construct;
    Type type{};
    std::uint32_t index = 0;
    std::vector<Expr> args{};
    Op op = Op::Add;
    Location at{};

    unsigned component(unsigned i) const { return (index >> (2 * i)) & 3U; }
    bool is(Op wanted) const { return kind == ExprKind::Operation && op == wanted; }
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
};

struct Stmt;
using Block = std::vector<Stmt>;

struct Stmt {
    StmtKind kind;
    std::vector<Expr> exprs{};
    std::vector<Block> blocks{};
    std::vector<std::vector<Word>> labels{}; ///< An empty list is the default.
    Location at{};
};

struct Variable : Entity {
    Type type{};
    bool is_reference = false; ///< A parameter through which the function writes.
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
    bool writable = false; ///< Of a buffer.
    bool laid_out = false; ///< Lives in GPU memory, so it is never the type of a variable.

    auto operator<=>(const Array&) const = default;
};

struct Enumeration : Entity {
    std::vector<std::pair<std::string, std::int64_t>> values{};
    Scalar scalar = Scalar::Int;
};

enum class Storage : std::uint8_t { Constant, Input, Output, Uniform, Buffer, Texture };

enum class Builtin : std::uint8_t {
    None,
    Position,
    FragCoord,
    FragDepth,
    FrontFacing,
    VertexIndex,
    InstanceIndex,
    ThreadId,
    PrimitiveId
};

struct Global : Entity {
    Type type{};
    Storage storage = Storage::Constant;
    Expr value{};           ///< Of a constant.
    std::uint32_t slot = 0; ///< The location or binding.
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
};

enum class Stage : std::uint8_t { Vertex, Geometry, Fragment, Compute };

/// A module whose last function is an entry point. That function has no parameters: it works on the globals.
struct Shader {
    Module module;
    Stage stage = Stage::Compute;
    std::uint32_t size = 1; ///< Threads in a group, or the most vertices that a geometry stage emits.
};

} // namespace vfxgen::ir
