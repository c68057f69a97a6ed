// OpenEXR's side of the `files` section, on all cores: `openexr-peer IN OUT.exr SIDE`.
// From raw halves it only writes. From an EXR it reads, halves the colour and writes.

#include <ImfRgbaFile.h>
#include <ImfThreading.h>

#include <fstream>
#include <memory>
#include <string>
#include <thread>

int main(int count, char **arguments) {
    if (count != 4) return 2;
    const std::string input = arguments[1];
    const size_t side = std::stoul(arguments[3]), texels = side * side;
    const std::unique_ptr<Imf::Rgba[]> pixels(new Imf::Rgba[texels]);
    Imf::setGlobalThreadCount(static_cast<int>(std::thread::hardware_concurrency()));

    if (input.substr(input.size() - 4) == ".exr") {
        Imf::RgbaInputFile file(input.c_str());
        file.setFrameBuffer(pixels.get(), 1, side);
        file.readPixels(0, static_cast<int>(side) - 1);
        for (Imf::Rgba *pixel = pixels.get(); pixel < pixels.get() + texels; pixel++) {
            *pixel = Imf::Rgba(pixel->r * 0.5f, pixel->g * 0.5f, pixel->b * 0.5f, pixel->a);
        }
    } else if (!std::ifstream(input, std::ios::binary).read(reinterpret_cast<char *>(pixels.get()), texels * 8)) {
        return 1;
    }
    // A header's compression is ZIP unless it is told otherwise.
    Imf::RgbaOutputFile file(arguments[2], Imf::Header(static_cast<int>(side), static_cast<int>(side)), Imf::WRITE_RGBA);
    file.setFrameBuffer(pixels.get(), 1, side);
    file.writePixels(static_cast<int>(side));
}
