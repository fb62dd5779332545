#include "core/jobs/shop/shop_jobs.h"
#include "tests/support/sample_shop.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <csignal>
#include <sys/resource.h>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

class ShopJobsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    std::filesystem::path file_;
    ChosenTool tool_;

    [[nodiscard]] std::size_t storedCount() const {
        Shop shop(file_);
        return cutsIn(shop, tool_.tool.id).size();
    }

private Q_SLOTS:
    void init() {
        folder_.emplace();
        file_ = folder_->filePath(u"shop.sqlite"_s).toStdString();
        Shop shop(file_);
        tool_ = chooseTool(shop, putCheckedTool(shop, sampleEndMill(shop.put(sampleMill())), aluminium()))
                    .value();
    }

    void noCutIsDroppedWhenTheProgramEndsAtOnce() {
        {
            ShopJobs jobs;
            jobs.open(file_);
            for (int cut = 0; cut < 20; ++cut) {
                jobs.keep({tool_.made(cutAt(4000 + 100 * cut, 1, Outcome::Stable))});
            }
        }
        QCOMPARE(storedCount(), 20U);
    }

    void cutsThatFindTheDiskFullAreToldOnceAndKeptLater() {
        ShopJobs jobs;
        QStringList failures;
        connect(&jobs, &ShopJobs::failed,
                [&](const Message& cause) { failures << QString::fromStdString(english(cause)); });
        jobs.open(file_);
        jobs.choose(tool_.tool.id);
        ShopCut cut = tool_.made(cutAt(5000, 1, Outcome::Stable));
        cut.job.job.assign(400'000, 'x');
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit small{200'000, limit.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
        jobs.keep({cut});
        jobs.keep({tool_.made(cutAt(6000, 1, Outcome::Chatter))});
        std::optional<bool> stored;
        jobs.flush([&](bool all) { stored = all; });
        const bool answered = QTest::qWaitFor([&] { return stored.has_value(); }, 30'000);
        setrlimit(RLIMIT_FSIZE, &limit);
        QVERIFY(std::signal(SIGXFSZ, handler) != SIG_ERR);
        QVERIFY(answered && stored == false);
        QVERIFY(failures.size() == 1 && failures.front().contains(u"the disk is full"));
        QTRY_COMPARE_WITH_TIMEOUT(jobs.chosen()->taught.size(), 2U, 30'000);
        QCOMPARE(storedCount(), 2U);
    }

    void aChangeThatFailsLeavesNothingAndAnotherProgramsIsNoticed() {
        ShopJobs jobs;
        jobs.open(file_);
        Message cause;
        const auto twice = [](Shop& shop) { return shop.put(sampleLathe()) + shop.put(sampleLathe()); };
        jobs.change(twice, {}, [&](const Message& message) { cause = message; });
        QTRY_VERIFY_WITH_TIMEOUT(!jobs.busy(), 30'000);
        QVERIFY(english(cause).ends_with("already.") && Shop(file_).machines().size() == 1);
        Shop(file_).put(sampleLathe());
        QTRY_COMPARE_WITH_TIMEOUT(jobs.catalogue().machines.size(), 2U, 30'000);
    }
};

CHATTER_TEST(ShopJobsTest)
#include "shop_jobs_test.moc"
