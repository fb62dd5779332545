#include "tests/fuzz/targets.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/calibrate/calibration.h"
#include "core/calibrate/profile_file.h"
#include "core/calibrate/score.h"
#include "core/coefficients/force_table.h"
#include "core/formats/arrays/hdf5_reader.h"
#include "core/formats/arrays/numpy_reader.h"
#include "core/formats/frf_file.h"
#include "core/formats/input_file.h"
#include "core/formats/lvm/lvm_reader.h"
#include "core/formats/mat/mat_reader.h"
#include "core/formats/packed/gzip_bytes.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound/media_reader.h"
#include "core/formats/sound/sound_reader.h"
#include "core/formats/tdms/tdms_reader.h"
#include "core/formats/text/table_preview.h"
#include "core/formats/text/text_reader.h"
#include "core/formats/uff/uff_file.h"
#include "core/formats/uff/uff_reader.h"
#include "core/formats/workbook/workbook.h"
#include "core/jobs/tap/tap_file.h"
#include "core/review/report_contents.h"
#include "core/session/session_format.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/setup_notes.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/shop/chosen_tool.h"
#include "core/tool_lists/tool_list.h"
#include "devices/machines/adapters.h"
#include "devices/machines/grbl_report.h"
#include "devices/machines/linuxcnc_replies.h"
#include "devices/machines/mtconnect_documents.h"
#include "devices/mqtt/broker_address.h"
#include "devices/ni/ni_address.h"
#include "devices/streams/stream_decoder.h"
#include "devices/streams/timeline.h"
#include "tests/support/built_archives.h"
#include "tests/support/sensor_frames.h"

#include <QTemporaryDir>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <set>

namespace chatter::test {
namespace {

namespace fs = std::filesystem;

void require(bool kept, const char* promise) {
    if (!kept) {
        throw std::logic_error(std::string("broken promise: ") + promise);
    }
}

bool accepts(const std::function<void()>& parse) {
    try {
        parse();
        return true;
    } catch (const Error&) {
        return false;
    }
}

/// Always the same file, alone in its folder.
const fs::path& fileOf(std::string_view bytes) {
    static const QTemporaryDir folder;
    static const fs::path path = folder.filePath(QStringLiteral("input")).toStdString();
    static std::ofstream file(path, std::ios::binary);
    file.seekp(0) << bytes << std::flush;
    fs::resize_file(path, bytes.size());
    return path;
}

bool isSize(std::optional<double> value) {
    return !value || (std::isfinite(*value) && *value >= 0.0);
}

void checkStream(const StreamInfo& stream) {
    require(isUsableRate(stream.rateHz), "the rate is within its limits");
    require(!stream.channels.empty() && stream.channels.size() <= maxChannels, "channels are within limits");
    for (const Channel& channel : stream.channels) {
        require(!channel.name.empty() && isUtf8(channel.name) && isUtf8(channel.unit), "names are UTF-8");
        require(isSize(channel.fullScale), "the full scale is finite");
    }
}

/// Numbers as their bits, so that a NaN equals itself.
using Trace = std::vector<std::uint64_t>;

void note(double value, Trace& trace) {
    require(!std::isinf(value), "a value that is not finite is NaN");
    trace.push_back(std::bit_cast<std::uint64_t>(std::isnan(value) ? std::nan("") : value));
}

/// False if it stopped early, at damage or at enough values to judge by.
bool readInto(Trace& trace, Reader& reader, std::size_t blockFrames) {
    constexpr std::size_t enough = 20'000;
    std::int64_t end = 0;
    bool ended = false;
    accepts([&] {
        while (trace.size() < enough && !ended) {
            const std::optional<Block> block = reader.read(blockFrames);
            require(reader.progress() >= 0.0 && reader.progress() <= 1.0, "progress is from 0 to 1");
            ended = !block;
            if (block) {
                require(block->frames() > 0 && block->frames() <= blockFrames, "a block has the size asked");
                require(block->channels() == reader.info().channels.size(), "a block has every channel");
                require(block->firstIndex() >= end, "indices rise");
                end = block->endIndex();
                for (std::size_t frame = 0; frame < block->frames(); ++frame) {
                    trace.push_back(static_cast<std::uint64_t>(block->firstIndex()) + frame);
                    for (std::size_t channel = 0; channel < block->channels(); ++channel) {
                        note(block->channel(channel)[frame], trace);
                    }
                }
            }
        }
    });
    return ended;
}

using Open = std::unique_ptr<Reader> (*)(const fs::path&, const ReadOptions&);

/// Returns the number of groups.
std::size_t readTwice(Open open, const fs::path& file, ReadOptions options) {
    std::unique_ptr<Reader> reader;
    try {
        reader = open(file, options);
    } catch (const RateNeeded&) {
        options.rateHz = 1000.0;
        reader = open(file, options);
    }
    checkStream(reader->info());
    Trace large;
    Trace small;
    const bool largeEnded = readInto(large, *reader, 1000);
    const bool smallEnded = readInto(small, *open(file, options), 3);
    const auto [inLarge, inSmall] = std::ranges::mismatch(large, small);
    require(inLarge == large.end() || inSmall == small.end(), "the block size does not change values");
    require((!largeEnded || small.size() <= large.size()) && (!smallEnded || large.size() <= small.size()),
            "the block size does not change the length");
    const std::vector<ChannelGroup> groups = reader->groups();
    for (const ChannelGroup& group : groups) {
        require(isUtf8(group.name) && group.frames >= 0, "a group has a name in UTF-8 and a length");
    }
    return groups.size();
}

template <auto Recognises, Open OpenFile>
bool feedRecording(std::string_view bytes) {
    const fs::path& file = fileOf(bytes);
    bool isKnown = false; // to tell an archive, it is opened
    return !bytes.empty() && accepts([&] { isKnown = Recognises(file, bytes); }) && isKnown && accepts([&] {
        if (const std::size_t groups = readTwice(OpenFile, file, {}); groups > 1) {
            readTwice(OpenFile, file, {.group = std::to_string(groups)});
        }
    });
}

template <char Major>
bool isMatVersion(const fs::path& file, std::string_view head) {
    const std::string_view version = head.substr(std::min<std::size_t>(head.size(), 124), 4);
    return isMat(file, head) &&
           (version == std::string{'\0', Major, 'I', 'M'} || version == std::string{Major, '\0', 'M', 'I'});
}

/// Also with a given rate, which takes another way through a time column, and as the import dialog has it.
template <auto Recognises>
bool feedTable(std::string_view bytes) {
    const bool taken = feedRecording<Recognises, openText>(bytes);
    const fs::path& file = fileOf(bytes);
    accepts([&] {
        const TablePreview table = previewTables(file).front();
        require(table.names.size() == table.guess.size() && std::ranges::all_of(table.names, isUtf8),
                "each column has a name in UTF-8");
        ColumnPlan plan = table.guess;
        plan.back().use = plan.size() > 2 ? ColumnUse::Speed : plan.back().use;
        checkStream(openText(file, {.rateHz = 1000.0, .columns = plan})->info());
    });
    return taken;
}

/// A whole workbook, or else the cells of a sheet, its texts and its styles with form feeds between them:
/// mutation alone would never get a changed part past its checksum.
bool feedWorkbook(std::string_view bytes) {
    std::vector<std::string_view> parts = split(bytes, '\f');
    parts.resize(3);
    return feedTable<isWorkbook>(bytes.starts_with("PK")
                                     ? std::string(bytes)
                                     : workbookOf({{"Cut", std::string(parts[0])}}, parts[1], parts[2]));
}

/// Pieces read from here and there are those of the whole.
bool feedGzip(std::string_view bytes) {
    const fs::path& path = fileOf(bytes);
    return isGzip(bytes) && accepts([&] {
               InputFile file(path);
               const std::string whole = InputFile(path).read(1U << 20U);
               for (const char byte : bytes.substr(bytes.size() - std::min<std::size_t>(bytes.size(), 16))) {
                   const std::size_t offset = whole.size() * static_cast<unsigned char>(byte) / 256;
                   const std::string piece = whole.substr(offset, 40'000);
                   file.seek(offset);
                   require(file.read(piece.size()) == piece, "the order of reading does not change bytes");
               }
               require(file.size() >= whole.size(), "the size is that of all the bytes");
           });
}

bool isMediaFile(const fs::path& file, std::string_view head) {
    return isMedia(file, head.substr(0, 4096));
}

bool isSoundFile(const fs::path& file, std::string_view head) {
    return isWav(file, head) || head.starts_with("FORM") || head.starts_with(".snd");
}

/// All its tables, as a report reads them.
bool feedSession(std::string_view bytes) {
    const fs::path& file = fileOf(bytes);
    return accepts([&] {
        const auto session = std::make_shared<Session>(file);
        accepts([&] { (void)session->machine(); });
        accepts([&] { (void)session->gaps(); });
        accepts([&] { readTwice(openSession, file, {}); });
        gatherReport({session});
    });
}

template <auto Recognises>
bool feedFrf(std::string_view bytes) {
    const fs::path& file = fileOf(bytes);
    return !bytes.empty() && Recognises(file, bytes) && accepts([&] {
        isFrfFile(file);
        const Frf frf = loadFrf(file).frf;
        const std::vector<double>& hz = frf.frequenciesHz;
        require(hz.size() > 1 && frf.receptance.size() == hz.size() &&
                    (frf.coherence.empty() || frf.coherence.size() == hz.size()),
                "each frequency has its values");
        require(hz.front() > 0.0 && std::ranges::all_of(hz, isSize) &&
                    std::ranges::adjacent_find(hz, std::greater_equal()) == hz.end(),
                "frequencies are finite, above 0 and rise");
        require(std::ranges::all_of(frf.receptance, [](auto value) { return isSize(std::abs(value)); }),
                "the response is finite");
        require(std::isfinite(frf.lowHz) && std::isfinite(frf.highHz) && frf.lowHz <= frf.highHz,
                "the trusted band is a band");
    });
}

bool feedUff(std::string_view bytes) {
    const bool records = feedRecording<isUff, openUff>(bytes);
    return feedFrf<isUff>(bytes) || records;
}

/// Mutation alone would hardly ever get a changed frame past its checksum.
std::string withRightChecksums(std::string bytes) {
    constexpr std::size_t headerBytes = 14;
    for (std::size_t at = bytes.find("\xA5\x5A"); at < bytes.size() && at + headerBytes < bytes.size();
         at = bytes.find("\xA5\x5A", at + 1)) {
        const auto field = [&](std::size_t offset) -> std::size_t {
            return static_cast<unsigned char>(bytes[at + offset]);
        };
        const std::size_t size =
            headerBytes + (field(2) == 1 ? 2 : 4) * field(3) * (field(4) + 256 * field(5));
        if (at + size + 2 <= bytes.size()) {
            const std::uint16_t sum = frameChecksum(std::string_view(bytes).substr(at + 2, size - 2));
            at += size;
            bytes[at] = static_cast<char>(sum);
            bytes[++at] = static_cast<char>(sum >> 8);
        }
    }
    return bytes;
}

template <typename AnyDecoder>
Trace decoded(std::string_view bytes, std::size_t chunk) {
    AnyDecoder decoder;
    Trace trace;
    for (std::size_t at = 0; at < bytes.size(); at += chunk) {
        for (const Packet& packet : decoder.push(bytes.substr(at, chunk))) {
            require(packet.channels > 0 && !packet.values.empty() &&
                        packet.values.size() % packet.channels == 0 && packet.lostBefore >= 0,
                    "a packet holds whole samples");
            trace.insert(trace.end(), static_cast<std::size_t>(packet.lostBefore), 1);
            for (const double value : packet.values) {
                note(value, trace);
            }
        }
    }
    return trace;
}

/// As a source does it, up to a change in the number of channels. The bytes also set the clock.
bool placeInTime(std::string_view bytes) {
    constexpr std::size_t chunk = 16;
    StreamDecoder decoder;
    std::optional<Timeline> timeline;
    std::size_t channels = 0;
    std::int64_t end = 0;
    double time = 0.0;
    for (std::size_t at = 0; at < bytes.size(); at += chunk) {
        time += std::ldexp(1e-3, static_cast<unsigned char>(bytes[at]) % 12);
        for (const Packet& packet : decoder.push(bytes.substr(at, chunk))) {
            const StreamInfo stream{packet.rateHz.value_or(1000.0), decoder.channels(packet.channels)};
            checkStream(stream);
            if (!timeline) {
                timeline.emplace(stream.rateHz, 11'520.0);
                channels = packet.channels;
            }
            if (packet.channels != channels) {
                return true;
            }
            timeline->push(packet, time);
        }
        if (timeline) {
            timeline->idle(time);
            while (const std::optional<Block> block = timeline->take()) {
                require(block->frames() > 0 && block->firstIndex() >= end, "indices rise");
                end = block->endIndex();
            }
        }
    }
    return timeline.has_value();
}

bool feedSensor(std::string_view bytes) {
    const std::string mended = withRightChecksums(std::string(bytes));
    require(decoded<FrameDecoder>(bytes, bytes.size()) == decoded<FrameDecoder>(bytes, 5) &&
                decoded<LineDecoder>(bytes, bytes.size()) == decoded<LineDecoder>(bytes, 5),
            "the chunk size does not change values");
    decoded<FrameDecoder>(mended, mended.size());
    return placeInTime(mended);
}

void checkState(const MachineState& state) {
    require(isSize(state.speedRpm) && isSize(state.feed) && isSize(state.spindleOverride) &&
                isSize(state.feedOverride),
            "speed, feed and overrides are finite and not negative");
    require(isUtf8(state.problem), "a problem is told in UTF-8");
}

/// As Grbl's lines, as a line for each of LinuxCNC's replies, and as MTConnect's two documents with a form
/// feed between them.
bool feedControl(std::string_view bytes) {
    bool taken = false;
    const std::vector<std::string_view> lines = split(bytes, '\n');
    for (const std::string_view line : lines) {
        if (const std::optional<GrblReport> report = parseGrblReport(line)) {
            const GrblOverrides overrides = report->overrides.value_or(GrblOverrides{});
            checkState({report->speedRpm, report->feedPerMinute, overrides.spindle, overrides.feed});
            taken = true;
        }
    }
    if (lines.size() > 5) {
        const std::vector<std::string> replies(lines.begin(), lines.begin() + 6);
        taken |= accepts([&] {
            checkState(linuxCncState({replies[0], replies[1], replies[2], replies[3], replies[4],
                                      replies[5].empty() ? std::nullopt : std::optional(replies[5])}));
        });
    }
    const std::vector<std::string_view> documents = split(bytes, '\f');
    const auto spindle = documents.size() > 2 ? std::optional<std::string>(documents[2]) : std::nullopt;
    return (documents.size() > 1 && accepts([&] {
                const std::vector<MtItem> items = parseMtProbe(documents[0], spindle);
                checkState(mtConnectState(items, parseMtCurrent(documents[1])));
            })) ||
           taken;
}

/// An adapter only checks its address; nothing here calls its `connect`.
bool feedAddress(std::string_view bytes) {
    bool taken = accepts([&] { parseBrokerAddress(bytes); });
    taken |= accepts([&] {
        require(parseNiAddress(Address(bytes)).channels.size() <= maxChannels, "channels are within limits");
    });
    for (const auto adapter : {linuxCncAdapter, grblAdapter, mtConnectAdapter}) {
        taken |= accepts([&] { adapter(Address(bytes)); });
    }
    return taken;
}

/// Setups, profiles, test cuts, lists of labelled cuts, and addresses.
bool feedSettings(std::string_view bytes) {
    const auto holds = [bytes](std::string_view part) { return bytes.find(part) != std::string_view::npos; };
    const fs::path& file = fileOf(bytes);
    bool taken = feedAddress(bytes);
    taken |= accepts([&] { loadProfile(file); });
    taken |= accepts([&] { loadTestCuts(file); });
    // A list looks for the files that it names, which must not lead out of the folder.
    if (!holds("/") && !holds("\\") && !holds("..")) {
        taken |= accepts([&] { loadCutList(file); });
        taken |= accepts([&] { loadScoreList(file); });
        taken |= accepts([&] { loadForceTable(file, 2); });
    }
    // A setup opens the files of its [[frf]] tables, and escapes can spell that key too.
    if (!holds("frf") && !holds("\\u") && !holds("\\U") && !holds("\\x")) {
        taken |= accepts([&] {
            const Setup setup = parseSetup(bytes, file.string());
            require(accepts([&] { require(parseSetup(setupText(setup), "") == setup, "a setup is kept"); }),
                    "a saved setup can be read");
            const SetupNotes notes = parseNotes(bytes, file.string());
            require(accepts([&] { parseNotes(setupText(setup) + notesText(notes), ""); }),
                    "saved notes can be read");
        });
    }
    return taken;
}

bool feedTap(std::string_view bytes) {
    return accepts([&] {
        const TapFile tests = loadTapFile(fileOf(bytes));
        if (tests.present && tests.present->hasResponse()) {
            accepts([&] { resultOf(*tests.present, Fitting::AsIs); });
            for (const auto& hit : tests.present->hits) {
                curvesOf(*hit);
            }
        }
    });
}

/// A list in any format, and then the CSV that is written of it.
bool feedTools(std::string_view bytes) {
    ToolList list;
    if (!accepts([&] { list = readToolList(fileOf(bytes), millimetre); })) {
        return false;
    }
    require(std::ranges::all_of(list.notes, isUtf8), "notes are UTF-8");
    std::set<int> numbers;
    for (const ToolEntry& tool : list.tools) {
        require(isUtf8(tool.name), "names are UTF-8");
        require(!tool.number || (*tool.number > 0 && numbers.insert(*tool.number).second), "numbers differ");
        require(isSize(tool.diameter) && isSize(tool.stickOut) && isSize(tool.feedPerEdge),
                "sizes are finite");
    }
    const std::string csv = toolListCsv(list.tools, bytes.size() % 2 == 0);
    require(accepts([&] { require(readToolList(fileOf(csv), inch).tools == list.tools, "a list is kept"); }),
            "a written list can be read");
    return true;
}

bool feedShop(std::string_view bytes) {
    const fs::path& file = fileOf(bytes);
    return !bytes.empty() && accepts([&] {
        Shop shop(file);
        accepts([&] { (void)shop.deleted(); });
        for (const ToolRow& row : shop.tools()) {
            const std::optional<ChosenTool> tool = chooseTool(shop, row.id);
            require(!tool || tool->setup || !tool->lack.empty(), "a tool has a setup, or says why not");
        }
    });
}

constexpr FuzzTarget targets[] = {{"text", feedTable<isText>},
                                  {"workbook", feedWorkbook},
                                  {"gzip", feedGzip},
                                  {"numpy", feedRecording<isNumpy, openNumpy>},
                                  {"plain-hdf5", feedRecording<isHdf5, openPlainHdf5>},
                                  {"media", feedRecording<isMediaFile, openMedia>},
                                  {"sound", feedRecording<isSoundFile, openSound>},
                                  {"tdms", feedRecording<isTdms, openTdms>},
                                  {"lvm", feedRecording<isLvm, openLvm>},
                                  {"uff", feedUff},
                                  {"mat", feedRecording<isMatVersion<1>, openMat>},
                                  {"hdf5", feedRecording<isMatVersion<2>, openMat>},
                                  {"session", feedSession},
                                  {"frf", feedFrf<isText>},
                                  {"sensor", feedSensor},
                                  {"control", feedControl},
                                  {"settings", feedSettings},
                                  {"tools", feedTools},
                                  {"shop", feedShop},
                                  {"tap", feedTap}};

} // namespace

std::span<const FuzzTarget> fuzzTargets() {
    return targets;
}

} // namespace chatter::test
