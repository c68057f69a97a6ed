// Prints an EXR's samples as OpenEXR reads them: for each part, level and channel, a plane in the channel's own type.

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfTiledInputPart.h>

#include <cstdio>
#include <list>
#include <vector>

template <class Part, class Read> void dump(Part &part, const Imath::Box2i &window, Read read) {
    const size_t width = window.size().x + 1, height = window.size().y + 1;
    std::list<std::vector<char>> planes;
    Imf::FrameBuffer buffer;
    const Imf::ChannelList &channels = part.header().channels();
    for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
        const Imf::PixelType type = channel.channel().type;
        planes.emplace_back(width * height * (type == Imf::HALF ? 2 : 4));
        buffer.insert(channel.name(), Imf::Slice::Make(type, planes.back().data(), window));
    }
    part.setFrameBuffer(buffer);
    read();
    for (const std::vector<char> &plane : planes) fwrite(plane.data(), 1, plane.size(), stdout);
}

int main(int, char **arguments) {
    Imf::MultiPartInputFile file(arguments[1]);
    for (int index = 0; index < file.parts(); ++index) {
        if (file.header(index).hasTileDescription()) {
            Imf::TiledInputPart part(file, index);
            for (int level = 0; level < part.numLevels(); ++level) {
                const auto read = [&] { part.readTiles(0, part.numXTiles(level) - 1, 0, part.numYTiles(level) - 1, level); };
                dump(part, part.dataWindowForLevel(level), read);
            }
        } else {
            Imf::InputPart part(file, index);
            const Imath::Box2i window = part.header().dataWindow();
            dump(part, window, [&] { part.readPixels(window.min.y, window.max.y); });
        }
    }
}
