#pragma once

#include "vfxgen/frontend/source.hpp"

#include <memory>

namespace llvm::orc {
class LLJIT;
}

namespace vfxgen::cpu {

/// A source compiled by Clang into this process, without fast math or contraction.
class Jit {
public:
    /// Keeps the `extern "C"` functions whose names start with `vfx_`, and what they need.
    explicit Jit(const frontend::Source& source);

    void* find(const std::string& name) const;
    /// Null if there is none.
    void* find_if_defined(const std::string& name) const;
    /// Runs the initialisers of globals. They are the user's code, so do it where a crash does no harm.
    void initialise() const;

private:
    std::string path_;
    std::shared_ptr<llvm::orc::LLJIT> jit_;
    std::vector<void (*)()> initialisers_;
};

} // namespace vfxgen::cpu
