#include "core/tool_lists/tool_words.h"

#include "core/base/encoding.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <span>

namespace chatter {
namespace {

/// Its phrases are set apart by commas, and the first is the usual one. One that begins with * may end a
/// longer word, as German words do.
template <typename Value>
struct Meaning {
    Value value;
    std::string_view phrases;
};

// clang-format off
constexpr std::array<Meaning<ToolSort>, 19> toolSorts{{
    {{ToolKind::EndMill},                  "end mill,end mills,endmill,endmills,em,slot drill,router bit,bull nose,bullnose,rougher,*schaftfräser"},
    {{ToolKind::BoringBar},                "boring bar,turning boring,boring,bohrstange"},
    {{ToolKind::TurningTool},              "turning tool,turning general,turning grooving,lathe tool,od turning,parting,grooving"},
    {{ToolKind::EndMill, {}, true},        "ball,ballnose,ballmill,*kugelfräser"},
    {{ToolKind::EndMill, {}, false, true}, "face mill,facemill,shell mill,fly cutter,flycutter,indexable,messerkopf"},
    {{{}, "a drill"},                      "drill,drills,spot,spotter,spotdrill,*bohrer"},
    {{{}, "a tap"},                        "tap,taps,gewindebohrer"},
    {{{}, "a probe"},                      "probe,edge finder,edgefinder,haimer taster,*taster"},
    {{{}, "a reamer"},                     "reamer,reibahle"},
    {{{}, "a countersink"},                "countersink,counter sink,csk,*senker"},
    {{{}, "a counterbore"},                "counterbore,counter bore"},
    {{{}, "a chamfer or engraving tool"},  "chamfer,engraver,engraving,v bit,vbit,vgroove,v groove,scribe"},
    {{{}, "a threading tool"},             "thread mill,threadmill,threading,turning threading"},
    {{{}, "a form cutter"},                "form mill,radius mill,corner rounding,dovetail,lollipop,tapered,t slot,slot mill,woodruff,keyseat"},
    {{{}, "a saw"},                        "saw"},
    {{{}, "a burr"},                       "burr"},
    {{{}, "a torch or jet"},               "torch,plasma,laser,waterjet"},
    {{{}, "a wear offset"},                "wear offset"},
    {{{}, "an empty place"},               "no tool,empty"},
}};

constexpr std::array<Meaning<ToolMaterial>, 7> materialWords{{
    {ToolMaterial::Carbide,    "carbide,tungsten carbide,vhm,hm,hartmetall"},
    {ToolMaterial::Hss,        "hss,hsse,hssco,high speed steel,cobalt,m2,m35,m42"},
    {ToolMaterial::Steel,      "steel,stahl"},
    {ToolMaterial::HeavyMetal, "heavy metal"},
    {ToolMaterial::Aluminium,  "aluminium,aluminum"},
    {ToolMaterial::Brass,      "brass"},
    {ToolMaterial::Titanium,   "titanium"},
}};

constexpr std::array<Meaning<ToolHolder>, 7> holderWords{{
    {ToolHolder::Shrink,    "shrink,shrinkfit,schrumpffutter"},
    {ToolHolder::Collet,    "collet,er,er8,er11,er16,er20,er25,er32,er40,er50,tg100,spannzange"},
    {ToolHolder::SideLock,  "side lock,sidelock,weldon,set screw,setscrew,end mill holder,endmill holder"},
    {ToolHolder::Hydraulic, "hydraulic,hydro"},
    {ToolHolder::Rigid,     "rigid"},
    {ToolHolder::Sleeve,    "sleeve"},
    {ToolHolder::Chuck,     "chuck"},
}};
// clang-format on

/// That of the phrase that stands first, so "end mill in a drill chuck" is an end mill.
template <typename Value>
std::optional<Value> firstMeaningIn(std::string_view text, std::span<const Meaning<Value>> meanings) {
    const std::string words = ' ' + plainWords(text) + ' ';
    std::optional<Value> found;
    std::size_t earliest = std::string::npos;
    for (const Meaning<Value>& meaning : meanings) {
        for (const std::string_view phrase : split(meaning.phrases, ',')) {
            const std::size_t place = words.find(
                (phrase.starts_with('*') ? std::string(phrase.substr(1)) : ' ' + std::string(phrase)) + ' ');
            if (place < earliest) {
                earliest = place;
                found = meaning.value;
            }
        }
    }
    return found;
}

/// Text from a web page has no-break, narrow and thin ones.
std::string withPlainSpaces(std::string text) {
    for (const std::string_view space : {"\u00A0", "\u202F", "\u2009"}) {
        for (std::size_t place = 0; (place = text.find(space, place)) != std::string::npos;) {
            text.replace(place, space.size(), " ");
        }
    }
    return text;
}

template <typename Value, std::size_t Count>
std::string_view usualPhrase(const std::array<Meaning<Value>, Count>& meanings, std::size_t index) {
    return split(meanings.at(index).phrases, ',').front();
}

} // namespace

std::string plainWords(std::string_view text) {
    std::string words;
    for (const char letter : withPlainSpaces(lowerCase(text))) {
        if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
            static_cast<unsigned char>(letter) >= 0x80) {
            words += letter;
        } else if (!words.ends_with(' ')) {
            words += ' ';
        }
    }
    return std::string(trimmed(words));
}

std::string tidyToolName(std::string_view text) {
    constexpr std::size_t longestName = 200;
    std::string name;
    for (const char letter : withPlainSpaces(toUtf8(text))) {
        if (static_cast<unsigned char>(letter) >= ' ' && letter != '\x7F') {
            name += letter;
        } else if (!name.ends_with(' ')) {
            name += ' ';
        }
    }
    name = trimmed(name).substr(0, longestName);
    while (!name.empty() && !isUtf8(name)) {
        name.pop_back();
    }
    return std::string(trimmed(name));
}

std::optional<ToolSort> toolSortIn(std::string_view text) {
    // These often stand before the tool that they hold or describe.
    static constexpr std::array<Meaning<ToolSort>, 3> lastResorts{
        {{{ToolKind::EndMill}, "mill,cutter,flute,flutes,flat,square,roughing,finishing,2fl,3fl,4fl,*fräser"},
         {{ToolKind::TurningTool}, "turning,turn"},
         {{{}, "a holder"}, "holder,chuck"}}};
    if (std::optional<ToolSort> sort = firstMeaningIn<ToolSort>(text, toolSorts)) {
        // "End mill, ball nose"
        sort->ball = sort->kind == ToolKind::EndMill &&
                     firstMeaningIn<ToolSort>(text, std::span(toolSorts).subspan(3, 1)).has_value();
        return sort;
    }
    for (const Meaning<ToolSort>& meaning : lastResorts) {
        if (firstMeaningIn<ToolSort>(text, {&meaning, 1})) {
            return meaning.value;
        }
    }
    return std::nullopt;
}

std::optional<int> flutesIn(std::string_view text) {
    // A larger number before "flute" is more likely its length.
    constexpr double mostFlutes = 9.0;
    std::string spaced = ' ' + lowerCase(text);
    std::ranges::replace(spaced, '-', ' ');
    for (std::size_t place = spaced.find("fl"); place != std::string::npos;
         place = spaced.find("fl", place + 1)) {
        const std::string after = plainWords(std::string_view(spaced).substr(place)) + ' ';
        const std::string_view word = split(after, ' ').front();
        if ((word != "fl" && word != "flt" && word != "flute" && word != "flutes") ||
            after.substr(word.size()).starts_with(" len")) {
            continue;
        }
        const std::string_view before = trimmed(std::string_view(spaced).substr(0, place));
        const std::string_view count = before.substr(before.find_last_of(" (_x") + 1);
        if (count == "single") {
            return 1;
        }
        if (const std::optional<double> number = parseNumber(count);
            count.size() == 1 && number >= 1.0 && number <= mostFlutes) {
            return static_cast<int>(*number);
        }
    }
    return std::nullopt;
}

std::optional<ToolMaterial> toolMaterialIn(std::string_view text) {
    return firstMeaningIn<ToolMaterial>(text, materialWords);
}

std::optional<ToolHolder> toolHolderIn(std::string_view text) {
    const std::optional<ToolHolder> holder = firstMeaningIn<ToolHolder>(text, holderWords);
    // A milling chuck or a drill chuck is not the lathe's, which holds the work.
    return holder == ToolHolder::Chuck && plainWords(text) != "chuck" ? std::nullopt : holder;
}

std::string_view wordFor(ToolKind kind) {
    return usualPhrase(toolSorts, static_cast<std::size_t>(kind));
}

std::string_view wordFor(ToolMaterial material) {
    return usualPhrase(materialWords, static_cast<std::size_t>(material));
}

std::string_view wordFor(ToolHolder holder) {
    return usualPhrase(holderWords, static_cast<std::size_t>(holder));
}

} // namespace chatter
