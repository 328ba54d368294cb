// A reader turns the text that was written for a target into something that runs. A target may have several, and each
// is a column of `verify`.
//
// A reader sees only that text, never the SPIR-V or IR that led to it, so an edit to a file shows in its columns and in
// no other. Readers may be used from any thread.
#pragma once

#include "vfxgen/run/opengl/driver.hpp"
#include "vfxgen/run/readers/interface.hpp"
#include "vfxgen/run/readers/keywords.hpp"
#include "vfxgen/run/readers/written_file.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/targets/spirv/writer.hpp"
#include "vfxgen/targets/target.hpp"

#include <memory>

namespace vfxgen::readers {

/// Where a reader's result runs.
enum class Engine : std::uint8_t {
    Vulkan,
    OpenGl,  ///< A real one compiles the text itself.
    Cpu,     ///< The text is C++, which the JIT runs as it is.
    Nowhere, ///< It is only compiled.
};

struct Compiled {
    spirv::Binary binary{};
    std::string warnings{};
    opengl::Shader text{}; ///< For OpenGL, in place of the binary.
};

/// The function as the source declares it.
struct Expected {
    const ir::Module& module;
    const ir::Function& function;
    std::string name = function.name; ///< In the text. A port may use one that another language reserves.
};

/// Gives a compute shader that calls one function of a file, as harness.hpp describes. For OpenGL it is
/// the fragment shader of opengl/calls.hpp.
using Library = std::function<Compiled(const Expected&)>;

/// A file that compiles, but would not fit the host.
struct InterfaceError : Error {
    explicit InterfaceError(const std::string& text) : Error(ExitStatus::BadInput, text) {}
};

/// Nothing is wrong with the text, but the reader cannot run it. The text says why.
struct CannotRun : Error {
    explicit CannotRun(const std::string& reason) : Error(ExitStatus::Environment, reason) {}
};

class Reader {
public:
    struct Description {
        std::string_view name;  ///< As the reports spell it.
        std::string_view title; ///< Of the column.
        const targets::Target* target;
        Engine engine = Engine::Vulkan;
        /// Whether `read_library` takes a whole entry file to reach its helpers. Otherwise it is given an excerpt.
        bool reads_entry_files = false;
        BlockMembers block_members = BlockMembers::Kept;
        std::optional<opengl::Api> opengl{}; ///< If that is the engine.
    };

    explicit Reader(Description description) : description_(std::move(description)) {}
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    virtual ~Reader() = default;

    std::string_view name() const { return description_.name; }
    std::string_view title() const { return description_.title; }
    const targets::Target& target() const { return *description_.target; }
    Engine engine() const { return description_.engine; }
    bool reads_entry_files() const { return description_.reads_entry_files; }
    const opengl::Api& opengl() const { return description_.opengl.value(); }

    /// Text that does not compile is an Error of BadInput, here or from the result, which this reader must outlive.
    /// `functions` are those that may be asked for.
    virtual Library read_library(const WrittenFile& file, const std::vector<std::string>& functions) const;

    /// A shader for Vulkan has the pipeline's interface, or this throws an InterfaceError.
    /// Its resources are then at their slots. An empty variant is the default.
    Compiled read_entry(const targets::Unit& unit, const WrittenFile& file, const pipeline::Entry& entry,
                        const pipeline::Variant& variant = {}) const;

protected:
    /// The text with the keywords chosen. Most languages take macros.
    virtual std::string specialise(const WrittenFile& file, const ChosenKeywords& chosen) const;
    virtual Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                                   const pipeline::Entry& entry) const;

private:
    Description description_;
};

using Column = std::shared_ptr<const Reader>;
using Columns = std::vector<Column>;

} // namespace vfxgen::readers
