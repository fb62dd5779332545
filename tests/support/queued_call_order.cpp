// Tells ThreadSanitizer that what a thread did before it queued a call comes before that call. Qt orders the
// two with a lock that the sanitizer cannot see, as Qt is not built with it. Each call has an order of its
// own, so whatever the sender does afterwards, and whatever other threads do, is still checked.
#ifdef __has_feature
#if __has_feature(thread_sanitizer)

#include <QObject>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

namespace {

using Slot = QtPrivate::QSlotObjectBase;

class OrderedSlot : public Slot {
public:
    explicit OrderedSlot(Slot* inner) : Slot(&OrderedSlot::operate), inner_(inner) { __tsan_release(this); }

private:
    static void operate(int operation, Slot* slot, QObject* receiver, void** arguments, bool*) {
        __tsan_acquire(slot);
        auto* self = static_cast<OrderedSlot*>(slot);
        if (operation == Call) {
            self->inner_->call(receiver, arguments);
            // The sender may drop the last reference, which Qt counts atomically.
            __tsan_release(slot);
        } else if (operation == Destroy) {
            self->inner_->destroyIfLastRef();
            delete self;
        }
    }

    Slot* inner_;
};

} // namespace

// Stands in front of Qt's own, which QMetaObject::invokeMethod() calls for every function object.
bool QMetaObject::invokeMethodImpl(QObject* object, Slot* slot, Qt::ConnectionType type, void* ret) {
    // Not kept in a static, whose guard would order the first sender before all others.
    const auto original = reinterpret_cast<bool (*)(QObject*, Slot*, Qt::ConnectionType, void*)>(
        dlsym(RTLD_NEXT, "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14"
                         "ConnectionTypeEPv"));
    return original(object, new OrderedSlot(slot), type, ret);
}

#endif
#endif
