// stb fills the missing part of a short JPEG, BMP or TGA file without a word, so each length is checked here first.
#include "vfxgen/assets/pictures/picture.hpp"

#include "vfxgen/assets/pictures/float_files.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/files.hpp"

#include <stb_image.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string_view>

namespace vfxgen::pictures {
namespace {

constexpr std::size_t largest_texture_file = std::size_t{512} << 20U;

/// A file's bytes, which read as 0 past its end.
struct FileBytes {
    std::string_view text;

    std::size_t at(std::size_t offset) const {
        return offset < text.size() ? static_cast<unsigned char>(text[offset]) : 0;
    }
    std::size_t little(std::size_t offset, std::size_t count) const {
        return count == 0 ? 0 : at(offset) | little(offset + 1, count - 1) << 8U;
    }
    std::size_t big(std::size_t offset, std::size_t count) const {
        return count == 0 ? 0 : big(offset, count - 1) << 8U | at(offset + count - 1);
    }
};

struct PictureHeader {
    std::string_view format;
    std::size_t width = 0;
    std::size_t height = 0;
    bool complete = false;
};

PictureHeader png_header(FileBytes file) {
    PictureHeader header{"PNG", file.big(16, 4), file.big(20, 4)};
    for (std::size_t at = 8; at + 12 <= file.text.size() && !header.complete; at += 12 + file.big(at, 4)) {
        header.complete = file.text.substr(at + 4, 4) == "IEND";
    }
    return header;
}

PictureHeader jpeg_header(FileBytes file) {
    PictureHeader header{"JPEG"};
    // Segments are stepped over, since one may hold a whole thumbnail.
    for (std::size_t at = 2; at < file.text.size() && !header.complete;) {
        const std::size_t marker = file.at(at + 1);
        if (file.at(at) != 0xff || marker == 0xff || marker < 0xc0 || (marker >= 0xd0 && marker <= 0xd8)) {
            ++at;
            continue;
        }
        if (marker <= 0xc2) {
            header.height = file.big(at + 5, 2);
            header.width = file.big(at + 7, 2);
        }
        header.complete = marker == 0xd9;
        at += 2 + file.big(at + 2, 2);
    }
    return header;
}

std::optional<PictureHeader> bmp_header(FileBytes file) {
    const std::size_t header_size = file.little(14, 4);
    if (header_size > 124) {
        return std::nullopt;
    }
    const bool old = header_size == 12;
    const std::size_t width = file.little(18, old ? 2 : 4);
    // A negative height means that the top row comes first.
    const std::int64_t rows = static_cast<std::int32_t>(old ? file.little(20, 2) : file.little(22, 4));
    const auto height = static_cast<std::size_t>(std::abs(rows));
    const std::size_t row_size = (width * file.little(old ? 24 : 28, 2) + 31) / 32 * 4;
    const bool run_length = !old && (file.at(30) == 1 || file.at(30) == 2);
    const std::size_t end = std::max(file.little(10, 4), 14 + header_size) + (run_length ? 0 : row_size * height);
    return PictureHeader{"BMP", width, height, file.text.size() >= std::max<std::size_t>(end, 26)};
}

/// TGA has no signature: a header with sensible fields has to do.
std::optional<PictureHeader> tga_header(FileBytes file) {
    const std::size_t kind = file.at(2) & ~std::size_t{8};
    const std::size_t bits = file.at(16);
    if (file.at(1) > 1 || kind < 1 || kind > 3 || bits == 0 || bits > 32 || (bits % 8 != 0 && bits != 15)) {
        return std::nullopt;
    }
    PictureHeader header{"TGA", file.little(12, 2), file.little(14, 2)};
    const std::size_t pixel_size = (bits + 7) / 8;
    const std::size_t total = header.width * header.height;
    std::size_t end = 18 + file.at(0) + file.at(1) * file.little(5, 2) * ((file.at(7) + 7) / 8);
    if (file.at(2) == kind) {
        end += total * pixel_size;
    } else {
        for (std::size_t done = 0; done < total && end <= file.text.size();) {
            const std::size_t run = file.at(end) % 128 + 1;
            end += 1 + pixel_size * (file.at(end) >= 128 ? 1 : run);
            done += run;
        }
    }
    header.complete = end <= file.text.size();
    return header;
}

std::optional<PictureHeader> header_of(FileBytes file) {
    if (file.text.starts_with("\x89PNG")) {
        return png_header(file);
    }
    if (file.text.starts_with("\xff\xd8")) {
        return jpeg_header(file);
    }
    return file.text.starts_with("BM") ? bmp_header(file) : tga_header(file);
}

} // namespace

Picture read_texture(const std::string& path) {
    const std::string bytes = read_bytes(path, largest_texture_file);
    if (bytes.empty()) {
        fail_at(path, "this file is empty");
    }
    if (bytes.starts_with("version https://git-lfs")) {
        fail_at(path, "this is a Git LFS pointer, not a picture; run `git lfs pull`");
    }
    if (is_hdr(bytes)) {
        return read_hdr(bytes, path);
    }
    if (is_exr(bytes)) {
        return read_exr(bytes, path);
    }
    const std::optional<PictureHeader> header = header_of({bytes});
    if (!header) {
        fail_at(path, "this is not a picture in PNG, JPEG, TGA, BMP, HDR or EXR format");
    }
    require_texture_size(path, header->width, header->height);
    if (!header->complete) {
        fail_at(path, "this {} file is truncated", header->format);
    }

    int width = 0;
    int height = 0;
    const std::unique_ptr<stbi_us, void (*)(void*)> texels(
        stbi_load_16_from_memory(reinterpret_cast<const stbi_uc*>(bytes.data()), static_cast<int>(bytes.size()), &width,
                                 &height, nullptr, 4),
        stbi_image_free);
    if (!texels || width <= 0 || height <= 0) {
        const char* reason = texels ? "no pixels" : stbi_failure_reason();
        fail_at(path, "this {} file is damaged, or of a kind that cannot be read ({})", header->format,
                reason != nullptr ? reason : "no reason given");
    }
    const auto columns = static_cast<std::uint32_t>(width);
    const auto rows = static_cast<std::uint32_t>(height);
    return paint(columns, rows, [&](std::uint32_t x, std::uint32_t y) {
        const stbi_us* texel = texels.get() + 4 * (std::size_t{rows - 1 - y} * columns + x);
        const auto channel = [&](int which) { return static_cast<float>(texel[which]) / 65535.0F; };
        return Float4{channel(0), channel(1), channel(2), channel(3)};
    });
}

} // namespace vfxgen::pictures
