#include "app/gui/workspaces/stability/search_card.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "widgets/look/sentence_text.h"

#include <QPushButton>
#include <QVBoxLayout>

namespace chatter {

SearchCard::SearchCard(const Words& words, SetupDocument& document, std::function<Search()> prepare,
                       std::function<bool()> inches)
    : prepare_(std::move(prepare)),
      action_(words.action),
      start_(new QPushButton(words.action)),
      use_(new QPushButton(tr("Use"))),
      result_(plainLabel({})),
      runner_(JobRunner::Overtaken::Cancelled, [this, inches = std::move(inches)](const Message& message) {
          showFinding({inWords(message, inches())});
      }) {
    start_->setAccessibleName(tr("%1: %2").arg(words.title, words.action));
    use_->setAccessibleName(tr("%1: Use").arg(words.title));
    use_->setToolTip(tr("Put it into the setup"));
    result_->setAccessibleName(tr("%1: Result").arg(words.title));
    result_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(start_);
    buttons->addWidget(use_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(plainLabel(words.title, "heading"));
    column->addWidget(plainLabel(words.hint, "caption"));
    column->addLayout(buttons);
    column->addWidget(result_);
    showFinding({});

    const auto forget = [this] {
        runner_.cancel();
        showFinding({});
    };
    connect(&document, &SetupDocument::edited, this, forget);
    connect(&document, &SetupDocument::replaced, this, forget);
    connect(start_, &QPushButton::clicked, this, [this, forget] { runner_.busy() ? forget() : start(); });
    connect(use_, &QPushButton::clicked, this, [this, &document, what = words.title.toLower()] {
        const QString text = result_->text();
        document.edit(found_.value_or(document.setup()), what);
        showFinding({tr("In use. %1").arg(text)});
    });
}

void SearchCard::start() {
    showFinding({tr("Searching…")});
    start_->setText(tr("Stop"));
    runner_.run([this, search = prepare_()](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, finding = search(stop)] { showFinding(finding.value_or(Finding())); };
    });
}

void SearchCard::showFinding(Finding finding) {
    found_ = std::move(finding.setup);
    start_->setText(action_);
    use_->setEnabled(found_.has_value());
    result_->setText(finding.text);
    result_->setHidden(finding.text.isEmpty());
}

} // namespace chatter
