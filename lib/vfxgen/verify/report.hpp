#pragma once

#include "vfxgen/run/readers/reader.hpp"
#include "vfxgen/support/files.hpp"

namespace vfxgen::verify {

enum class Verdict : std::uint8_t { Agrees, Differs, NotPortable, NotRun, Compiles };

std::string_view name_of(Verdict verdict);
/// What one column found.
struct Outcome {
    readers::Column reader;
    Verdict verdict = Verdict::NotRun;
    double worst_error = 0;
};

/// Labelled lines: the input, each target's value, the remedy.
using Details = std::vector<std::pair<std::string, std::string>>;

struct Finding {
    std::string file{};
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    std::string message{};
    std::string diagnostic{}; ///< The same with the source line and a caret.
    Details details{};
    /// Its first detail says why a file does not compile, which fails each of its functions.
    bool is_rejection = false;
    /// It comes from the model, not from a run.
    bool is_prediction = false;
};

Finding make_finding(const ir::Module& module, ir::Location at, const std::string& message,
                     std::string_view severity = "error");

/// The kind of any other check is the name of its stage.
inline constexpr const char* function_kind = "function";
inline constexpr const char* helpers_kind = "helpers";

/// A VFX_ACCEPT.
struct Acceptance {
    std::string function;
    std::string reason;

    bool operator==(const Acceptance&) const = default;
};

/// One function or stage on one device.
struct Check {
    std::string file{};
    std::string name{};
    std::string kind = function_kind;
    Verdict verdict = Verdict::Agrees; ///< A difference, which is a fact, comes before a prediction.
    bool is_portable = true;
    std::vector<Acceptance> accepted{}; ///< Those that turned a risk into a note.
    std::size_t samples = 0;
    std::size_t threshold_samples = 0;
    std::size_t uncompared_samples = 0; ///< They are at fault.
    bool is_thin = false;               ///< Too few samples were compared closely.
    bool is_beyond_device = false;
    std::vector<Outcome> outcomes{};
    std::vector<Finding> findings{};
    std::vector<Finding> unreached{};
    std::vector<Finding> notes{}; ///< What fails nothing: a compiler's warning, or an overflow.
    std::string note{};
    std::vector<Finding> could_be_half{};
    FileSet pictures{}; ///< Of a failure, by file name.

    bool failed() const { return verdict == Verdict::Differs || verdict == Verdict::NotPortable; }
};

struct DeviceRun {
    std::string device;
    std::vector<Check> checks;
};

struct Report {
    std::uint64_t seed = 0;
    std::size_t samples = 0;
    std::vector<DeviceRun> runs{};
    readers::Columns columns{}; ///< In the order of the table.
    std::string error{};        ///< Why the run could not be finished, if it could not.

    bool passed() const;
};

/// The findings, then a table for each device.
std::string to_text(const Report& report, bool colour);
std::string to_text(const Finding& finding);
std::string to_json(const Report& report);
std::string to_junit(const Report& report);

} // namespace vfxgen::verify
