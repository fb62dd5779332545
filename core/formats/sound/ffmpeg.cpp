#include "core/formats/sound/ffmpeg.h"

#include "core/base/error.h"
#include "core/base/platform.h"

#include <fmt/core.h>

#include <array>
#include <optional>

namespace chatter {
namespace {

std::optional<Ffmpeg> loadFfmpeg() {
    bool isWhole = true;
    const auto from = [&isWhole](std::string_view library, int version) {
        return [&isWhole, library, version]<typename Function>(Function*& function, const char* name) {
            function = reinterpret_cast<Function*>(libraryFunction(library, version, name));
            isWhole = isWhole && function != nullptr;
        };
    };
    const auto util = from("avutil", LIBAVUTIL_VERSION_MAJOR);
    const auto codec = from("avcodec", LIBAVCODEC_VERSION_MAJOR);
    const auto format = from("avformat", LIBAVFORMAT_VERSION_MAJOR);
    Ffmpeg loaded{};
    decltype(&av_log_set_level) setLogLevel = nullptr;
    util(setLogLevel, "av_log_set_level");
    util(loaded.free, "av_free");
    util(loaded.allocate, "av_malloc");
    util(loaded.describe, "av_strerror");
    util(loaded.setOption, "av_opt_set");
    util(loaded.newFrame, "av_frame_alloc");
    util(loaded.freeFrame, "av_frame_free");
    codec(loaded.newPacket, "av_packet_alloc");
    codec(loaded.freePacket, "av_packet_free");
    codec(loaded.clearPacket, "av_packet_unref");
    codec(loaded.findDecoder, "avcodec_find_decoder");
    codec(loaded.codecName, "avcodec_get_name");
    codec(loaded.newDecoder, "avcodec_alloc_context3");
    codec(loaded.freeDecoder, "avcodec_free_context");
    codec(loaded.configureDecoder, "avcodec_parameters_to_context");
    codec(loaded.openDecoder, "avcodec_open2");
    codec(loaded.sendPacket, "avcodec_send_packet");
    codec(loaded.receiveFrame, "avcodec_receive_frame");
    format(loaded.newInput, "avio_alloc_context");
    format(loaded.freeInput, "avio_context_free");
    format(loaded.newContainer, "avformat_alloc_context");
    format(loaded.openContainer, "avformat_open_input");
    format(loaded.closeContainer, "avformat_close_input");
    format(loaded.readPacket, "av_read_frame");
    if (!isWhole) {
        return std::nullopt;
    }
    setLogLevel(AV_LOG_QUIET);
    return loaded;
}

} // namespace

std::string Ffmpeg::causeOf(int status) const {
    std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
    describe(status, text.data(), text.size());
    return text.data();
}

const Ffmpeg& ffmpeg(const std::string& file) {
    static const std::optional<Ffmpeg> loaded = loadFfmpeg();
    if (!loaded) {
        throw Error(
            fmt::format("{}: reading this needs FFmpeg's libavformat {}, which cannot be loaded; install "
                        "it, or export the sound as WAV",
                        file, LIBAVFORMAT_VERSION_MAJOR));
    }
    return *loaded;
}

} // namespace chatter
