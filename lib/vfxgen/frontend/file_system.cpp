#include "vfxgen/frontend/file_system.hpp"

#include "vfxgen/support/embedded.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"

namespace vfxgen::frontend {
namespace {

class TextFile : public llvm::vfs::File {
public:
    TextFile(llvm::vfs::Status status, llvm::StringRef content) : status_(std::move(status)), content_(content) {}

    llvm::ErrorOr<llvm::vfs::Status> status() override { return status_; }
    std::error_code close() override { return {}; }
    llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>> getBuffer(const llvm::Twine& /*name*/, int64_t /*size*/,
                                                                 bool terminated, bool /*is_volatile*/) override {
        return llvm::MemoryBuffer::getMemBuffer(content_, status_.getName(), terminated);
    }

private:
    llvm::vfs::Status status_;
    llvm::StringRef content_;
};

bool is_precompiled(const std::string& path) { return path.ends_with(".pch"); }

} // namespace

SourceFileSystem::SourceFileSystem(const Source& source)
    : ProxyFileSystem(llvm::vfs::getRealFileSystem()), main_path_(source.path) {
    for (const EmbeddedFile& file : embedded_files()) {
        library_.addFile(std::string(library_root).append(file.path), 0, llvm::MemoryBuffer::getMemBuffer(file.text));
    }
    // With the identity of the file on disk, `#pragma once` holds if the source is included again.
    const llvm::ErrorOr<llvm::vfs::Status> on_disk = ProxyFileSystem::status(source.path);
    const llvm::vfs::Status status(source.path, on_disk ? on_disk->getUniqueID() : llvm::vfs::getNextVirtualUniqueID(),
                                   {}, 0, 0, source.text.size(), llvm::sys::fs::file_type::regular_file,
                                   llvm::sys::fs::all_read);
    texts_.emplace(source.path, Text{status, source.text});
}

llvm::ErrorOr<const SourceFileSystem::Text*> SourceFileSystem::load(const std::string& path) {
    if (const auto known = texts_.find(path); known != texts_.end()) {
        return &known->second;
    }
    const llvm::ErrorOr<llvm::vfs::Status> found = ProxyFileSystem::status(path);
    if (!found) {
        return found.getError();
    }
    if (!found->isRegularFile()) {
        return std::make_error_code(found->isDirectory() ? std::errc::is_a_directory : std::errc::not_supported);
    }
    try {
        std::string content = read_text(path, max_source_bytes);
        const llvm::vfs::Status status = llvm::vfs::Status::copyWithNewSize(*found, content.size());
        return &texts_.emplace(path, Text{status, std::move(content)}).first->second;
    } catch (const Error&) {
        failure_ = std::current_exception();
        return std::make_error_code(std::errc::illegal_byte_sequence);
    }
}

llvm::ErrorOr<llvm::vfs::Status> SourceFileSystem::status(const llvm::Twine& path) {
    const std::string name = path.str();
    if (name.starts_with(library_root)) {
        return library_.status(name);
    }
    const auto known = texts_.find(name);
    return known != texts_.end() ? known->second.status : ProxyFileSystem::status(name);
}

llvm::ErrorOr<std::unique_ptr<llvm::vfs::File>> SourceFileSystem::openFileForRead(const llvm::Twine& path) {
    const std::string name = path.str();
    if (name.starts_with(library_root)) {
        return library_.openFileForRead(name);
    }
    if (is_precompiled(name)) {
        return ProxyFileSystem::openFileForRead(name);
    }
    const llvm::ErrorOr<const Text*> text = load(name);
    if (!text) {
        return text.getError();
    }
    return std::make_unique<TextFile>((*text)->status, (*text)->content);
}

std::vector<std::string> SourceFileSystem::included_files() const {
    std::vector<std::string> paths;
    for (const auto& [path, text] : texts_) {
        if (path != main_path_) {
            paths.push_back(path);
        }
    }
    return paths;
}

void SourceFileSystem::rethrow_failure() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

} // namespace vfxgen::frontend
