// Lists the sensors that are present, and sets one up while its levels show.
#pragma once

#include "app/gui/shared/state/device_memory.h"
#include "core/jobs/runner/job_runner.h"
#include "devices/discovery.h"

#include <QDialog>
#include <QTimer>

class QLabel;
class QListWidget;
class QListWidgetItem;

namespace chatter {

class AddressForm;
class ChannelTable;
class LevelTap;
class LiveRun;

/// Modal, so that the live run cannot start on a device that the meters hold.
class SourceDialog : public QDialog {
public:
    SourceDialog(LiveRun& liveRun, QWidget* parent);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QLayout* createList();
    QLayout* createForm();
    void search(std::chrono::seconds scan);
    void list();
    void pick(const QListWidgetItem* item);
    /// Takes up the form's address, with what is remembered of its channels.
    void follow();
    [[nodiscard]] DeviceSettings typed() const;
    [[nodiscard]] bool isWatched() const;
    [[nodiscard]] bool isTheMachine() const;
    void listen();
    void showLevels();
    void say(const QString& text, bool problem = false);
    void openChosen();

    LiveRun& liveRun_;
    std::vector<FoundKind> found_;
    QString device_; ///< whose channels the table holds
    std::shared_ptr<LevelTap> tap_;
    bool warned_ = false; ///< of a silence that has not ended
    QListWidget* list_ = nullptr;
    QLabel* searching_ = nullptr;
    AddressForm* form_ = nullptr;
    ChannelTable* channels_ = nullptr;
    QLabel* status_ = nullptr;
    QTimer refresh_;
    JobRunner finder_;
    JobRunner listener_;
};

} // namespace chatter
