#include "core/base/thread_pool.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <future>
#include <latch>
#include <memory>
#include <thread>
#include <utility>

using namespace chatter;

class ThreadPoolTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void jobsThatFollowEachOtherShareThreads() {
        int begun = 0;
        for (int job = 0; job < 100; ++job) {
            const auto fresh = std::make_shared<std::promise<bool>>();
            runInPool([fresh] {
                thread_local bool used = false;
                fresh->set_value(!std::exchange(used, true));
            });
            begun += fresh->get_future().get() ? 1 : 0;
        }
        // A thread may not yet be idle when the next job comes.
        QVERIFY(begun < 50);
    }

    void moreJobsThanCoresMayWaitForEachOther() {
        const int jobs = 4 * static_cast<int>(std::thread::hardware_concurrency()) + 1;
        const auto together = std::make_shared<std::latch>(jobs);
        for (int job = 0; job < jobs; ++job) {
            runInPool([together] { together->arrive_and_wait(); });
        }
        QTRY_VERIFY_WITH_TIMEOUT(together->try_wait(), 60'000);
    }
};

CHATTER_TEST(ThreadPoolTest)
#include "thread_pool_test.moc"
