// Where files that are no output go.
#pragma once

#include <filesystem>

namespace vfxgen::platform {

/// For what the user installs for vfxgen. It need not exist.
std::filesystem::path user_data_folder();

/// For what vfxgen can make again. It need not exist.
std::filesystem::path user_cache_folder();

/// A new folder that only this user can read, removed with this object.
class TemporaryFolder {
public:
    /// Throws std::system_error.
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

} // namespace vfxgen::platform
