// Sends the setter's card to a printer or a file, after asking where.
#pragma once

class QWidget;

namespace chatter {

struct CardContents;
class NoticeBar;

/// On the printer's own paper.
void printCard(QWidget* parent, const CardContents& card, NoticeBar& notices);

/// As a PDF on A4 or Letter, written in the background.
void saveCard(QWidget* parent, const CardContents& card, NoticeBar& notices);

} // namespace chatter
