#include "vfxgen/platform/unicode.hpp"

#include <iconv.h>

#include <memory>

namespace vfxgen::platform {

Conversion convert_to_utf8(std::string bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), iconv_close);
    // At worst, two bytes of UTF-16 become three.
    std::string text(bytes.size() * 2, '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    text.resize(text.size() - out_left);
    return {std::move(text), bytes.size() - in_left};
}

} // namespace vfxgen::platform
