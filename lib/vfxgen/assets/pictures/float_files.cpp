#include "vfxgen/assets/pictures/float_files.hpp"

#include "vfxgen/support/error.hpp"

#include <stb_image.h>
#include <tinyexr.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>

namespace vfxgen::pictures {
namespace {

const unsigned char* as_unsigned(std::string_view bytes) {
    return reinterpret_cast<const unsigned char*>(bytes.data());
}

/// `texels` are RGBA from the top row down.
Picture from_floats(const float* texels, int width, int height, const std::string& path) {
    const auto columns = static_cast<std::uint32_t>(width);
    const auto rows = static_cast<std::uint32_t>(height);
    Picture picture = paint(columns, rows, [&](std::uint32_t x, std::uint32_t y) {
        const float* texel = texels + 4 * (std::size_t{rows - 1 - y} * columns + x);
        if (!std::all_of(texel, texel + 4, [](float channel) { return std::isfinite(channel); })) {
            fail_at(path, "the pixel at ({}, {}) is infinite or NaN, which GPUs need not preserve; clamp it", x,
                    rows - 1 - y);
        }
        return Float4{texel[0], texel[1], texel[2], texel[3]};
    });
    picture.is_linear = true;
    return picture;
}

/// Steps over one row of an HDR file. The result is beyond its end if the row is not whole.
std::size_t after_hdr_row(std::string_view bytes, std::size_t at, std::size_t width) {
    constexpr std::size_t least_run_code = 129;
    const auto byte = [&](std::size_t offset) {
        return offset < bytes.size() ? std::size_t{as_unsigned(bytes)[offset]} : 0;
    };
    if (width < 8 || byte(at) != 2 || byte(at + 1) != 2 || byte(at + 2) >= 128) {
        return at + 4 * width;
    }
    at += 4;
    for (std::size_t done = 0; done < 4 * width;) {
        const std::size_t code = byte(at);
        if (code == 0) {
            return bytes.size() + 1;
        }
        done += code >= least_run_code ? code - 128 : code;
        at += code >= least_run_code ? 2 : 1 + code;
    }
    return at;
}

/// stb fills a short file with zeros, or never returns.
bool is_whole_hdr(std::string_view bytes, int width, int height) {
    std::size_t at = bytes.find('\n', bytes.find("\n\n") + 2);
    if (at++ == std::string_view::npos) {
        return false;
    }
    for (int row = 0; row < height && at <= bytes.size(); ++row) {
        at = after_hdr_row(bytes, at, static_cast<std::size_t>(width));
    }
    return at <= bytes.size();
}

[[noreturn]] void fail_in_exr(const std::string& path, const char* message) {
    const std::string reason = message != nullptr ? message : "no reason given";
    FreeEXRErrorMessage(message);
    fail_at(
        path,
        "this EXR file is damaged, or of a kind that cannot be read ({}); save it as RGBA with ZIP or PIZ compression",
        reason.substr(0, reason.find('\n')));
}

void check_exr_header(std::string_view bytes, const std::string& path) {
    EXRVersion version{};
    if (ParseEXRVersionFromMemory(&version, as_unsigned(bytes), bytes.size()) != TINYEXR_SUCCESS) {
        fail_in_exr(path, nullptr);
    }
    if (version.multipart != 0 || version.non_image != 0) {
        fail_at(path, "this EXR file has several parts or deep pixels; save one flat picture");
    }
    EXRHeader header;
    InitEXRHeader(&header);
    const std::unique_ptr<EXRHeader, int (*)(EXRHeader*)> release(&header, FreeEXRHeader);
    const char* message = nullptr;
    if (ParseEXRHeaderFromMemory(&header, &version, as_unsigned(bytes), bytes.size(), &message) != TINYEXR_SUCCESS) {
        fail_in_exr(path, message);
    }
    const auto span = [](int first, int last) {
        return static_cast<std::size_t>(std::llabs(std::int64_t{last} - first + 1));
    };
    require_texture_size(path, span(header.data_window.min_x, header.data_window.max_x),
                         span(header.data_window.min_y, header.data_window.max_y));
    for (int i = 0; i < header.num_channels; ++i) {
        if (header.channels[i].pixel_type == TINYEXR_PIXELTYPE_UINT) {
            fail_at(path, "this EXR file has a channel of integers; save it with halves or floats");
        }
    }
}

} // namespace

void require_texture_size(const std::string& path, std::size_t width, std::size_t height) {
    if (width > largest_texture_side || height > largest_texture_side) {
        fail_at(path, "this picture is too large: it is {}x{}, and a side may be at most {}", width, height,
                largest_texture_side);
    }
}

bool is_hdr(std::string_view bytes) { return bytes.starts_with("#?RADIANCE") || bytes.starts_with("#?RGBE"); }

Picture read_hdr(std::string_view bytes, const std::string& path) {
    const auto size = static_cast<int>(bytes.size());
    int width = 0;
    int height = 0;
    if (stbi_info_from_memory(as_unsigned(bytes), size, &width, &height, nullptr) == 0 || width <= 0 || height <= 0) {
        fail_at(path, "this HDR file is damaged, or is not RGBE with its rows from the top");
    }
    require_texture_size(path, static_cast<std::size_t>(width), static_cast<std::size_t>(height));
    if (!is_whole_hdr(bytes, width, height)) {
        fail_at(path, "this HDR file is truncated");
    }
    const std::unique_ptr<float, void (*)(void*)> texels(
        stbi_loadf_from_memory(as_unsigned(bytes), size, &width, &height, nullptr, 4), stbi_image_free);
    if (!texels) {
        fail_at(path, "this HDR file is damaged ({})", stbi_failure_reason());
    }
    return from_floats(texels.get(), width, height, path);
}

bool is_exr(std::string_view bytes) { return bytes.starts_with("v/1\x01"); }

Picture read_exr(std::string_view bytes, const std::string& path) {
    check_exr_header(bytes, path);
    float* texels = nullptr;
    int width = 0;
    int height = 0;
    const char* message = nullptr;
    if (LoadEXRFromMemory(&texels, &width, &height, as_unsigned(bytes), bytes.size(), &message) != TINYEXR_SUCCESS) {
        fail_in_exr(path, message);
    }
    const std::unique_ptr<float, void (*)(void*)> owner(texels, std::free);
    return from_floats(texels, width, height, path);
}

} // namespace vfxgen::pictures
