// Opens a preview page in headless Chromium.
#pragma once

#include "support/effect.hpp"
#include "support/sandbox.hpp"

#include "vfxgen/support/text.hpp"
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

namespace testing {

/// Runs `script`, a function body, once the page has started, and returns its result. Any console message fails the
/// test.
inline Json run_in_page(const Sandbox& box, const std::string& page, const std::string& script) {
    box.write("probed.html", box.read(page) + "<script>document.body.textContent = 'RESULT' + JSON.stringify((() => {" +
                                 script + "})());</script>");
    const Run run = box.run(
        "timeout 100 chromium --headless --no-first-run --disable-quic --disable-background-networking "
        "--disable-component-update --disable-sync --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
        "$([ $(id -u) = 0 ] && echo --no-sandbox) --use-angle=swiftshader --enable-unsafe-swiftshader "
        "--force-prefers-reduced-motion --enable-logging=stderr --dump-dom \"file://$PWD/probed.html\"");
    for (const std::string& line : vfxgen::split(run.err, '\n')) {
        // Reading the picture back draws a remark on speed, which the page does not cause.
        if (line.find("CONSOLE") != std::string::npos) {
            CHECK_THAT(line, Catch::Contains("GPU stall due to ReadPixels"));
        }
    }
    const std::size_t start = run.out.find("<body>RESULT");
    INFO(run.status << " " << run.err.substr(0, 300));
    REQUIRE(start != std::string::npos);
    return Json::parse(run.out.substr(start + 12, run.out.find("</body>", start) - start - 12));
}

} // namespace testing
