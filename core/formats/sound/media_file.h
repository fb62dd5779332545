// A sound or video file as FFmpeg takes it apart: its sound tracks and their packets.
#pragma once

#include "core/formats/input_file.h"
#include "core/formats/sound/ffmpeg.h"

#include <exception>
#include <optional>
#include <vector>

namespace chatter {

class MediaFile {
public:
    /// Throws Error if it is damaged, or has no sound that can be decoded.
    explicit MediaFile(const std::filesystem::path& path);
    MediaFile(const MediaFile&) = delete;
    MediaFile& operator=(const MediaFile&) = delete;
    ~MediaFile() = default;

    [[nodiscard]] const Ffmpeg& library() const { return av_; }
    /// FFmpeg's name for it: "ogg", "mp3".
    [[nodiscard]] std::string_view kind() const { return container_->iformat->name; }
    /// The sound tracks that can be decoded.
    [[nodiscard]] const std::vector<AVStream*>& tracks() const { return tracks_; }
    /// In seconds, as the header states it for the track, or else for the whole file.
    [[nodiscard]] std::optional<double> statedLength(const AVStream& track) const;

    /// Passes over all other tracks from now on.
    void choose(const AVStream& track);
    /// Valid until the next call; null at the end. Throws Error if the disk fails.
    const AVPacket* next();
    /// Whether the packets ended at damage, or the file lacks its format's mark of a proper end.
    bool endsEarly();

    /// The bytes of the file that the demuxer has taken.
    [[nodiscard]] std::int64_t consumed() const { return input_->pos - (input_->buf_end - input_->buf_ptr); }
    [[nodiscard]] double progress() const { return file_.progress(); }

private:
    void openContainer();
    int give(std::uint8_t* bytes, int count);
    std::int64_t seek(std::int64_t offset, int whence);

    std::string name_;
    InputFile file_;
    const Ffmpeg& av_;
    std::int64_t position_ = 0;
    std::exception_ptr failure_; ///< of a read, as it cannot pass through FFmpeg
    std::shared_ptr<AVIOContext> input_;
    std::shared_ptr<AVFormatContext> container_;
    std::shared_ptr<AVPacket> packet_;
    std::vector<AVStream*> tracks_;
    int chosen_ = 0;
    bool endedAtDamage_ = false;
};

} // namespace chatter
