// FFmpeg's functions. Its libraries bring over a hundred others, which would slow every start and fill
// 170 MB of address space, so they are loaded when the first file needs them.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
}

#include <string>

namespace chatter {

struct Ffmpeg {
    decltype(&av_free) free;
    decltype(&av_malloc) allocate;
    decltype(&av_strerror) describe;
    decltype(&av_opt_set) setOption;
    decltype(&av_frame_alloc) newFrame;
    decltype(&av_frame_free) freeFrame;
    decltype(&av_packet_alloc) newPacket;
    decltype(&av_packet_free) freePacket;
    decltype(&av_packet_unref) clearPacket;
    decltype(&avcodec_find_decoder) findDecoder;
    decltype(&avcodec_get_name) codecName;
    decltype(&avcodec_alloc_context3) newDecoder;
    decltype(&avcodec_free_context) freeDecoder;
    decltype(&avcodec_parameters_to_context) configureDecoder;
    decltype(&avcodec_open2) openDecoder;
    decltype(&avcodec_send_packet) sendPacket;
    decltype(&avcodec_receive_frame) receiveFrame;
    decltype(&avio_alloc_context) newInput;
    decltype(&avio_context_free) freeInput;
    decltype(&avformat_alloc_context) newContainer;
    decltype(&avformat_open_input) openContainer;
    decltype(&avformat_close_input) closeContainer;
    decltype(&av_read_frame) readPacket;

    [[nodiscard]] std::string causeOf(int status) const;
};

/// Throws Error, naming the file that needs them, if the libraries are not installed.
const Ffmpeg& ffmpeg(const std::string& file);

} // namespace chatter
