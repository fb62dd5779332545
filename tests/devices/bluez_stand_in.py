"""BlueZ as its D-Bus interface is documented, with a classic device and a BLE sensor that come with a scan.

Takes the address of a private bus. The sensor counts at 100 Hz through the Nordic UART service in packets of
20 bytes, takes `#rate=N`, and goes out of range after its 300th sample.
"""

import sys

import dbus
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

PROPERTIES = "org.freedesktop.DBus.Properties"
MANAGER = "org.freedesktop.DBus.ObjectManager"
ADAPTER = "org.bluez.Adapter1"
DEVICE = "org.bluez.Device1"
CHARACTERISTIC = "org.bluez.GattCharacteristic1"
HCI = "/org/bluez/hci0"
UART = "6e40000{}-b5a3-f393-e0a9-e50e24dcca9e"
STANDARD = "0000{}-0000-1000-8000-00805f9b34fb"

dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
bus = dbus.bus.BusConnection(sys.argv[1])
things = {}


class Root(dbus.service.Object):
    @dbus.service.method(MANAGER, out_signature="a{oa{sa{sv}}}")
    def GetManagedObjects(self):
        return {path: {thing.interface: thing.values} for path, thing in things.items()}

    @dbus.service.signal(MANAGER, signature="oa{sa{sv}}")
    def InterfacesAdded(self, path, interfaces):
        pass


root = Root(bus, "/")


class Thing(dbus.service.Object):
    def __init__(self, path, interface, **values):
        super().__init__(bus, path)
        self.path, self.interface, self.values = dbus.ObjectPath(path), interface, values
        things[path] = self
        root.InterfacesAdded(path, {interface: values})

    def change(self, **values):
        self.values |= values
        self.PropertiesChanged(self.interface, values, [])

    @dbus.service.method(PROPERTIES, in_signature="ss", out_signature="v")
    def Get(self, interface, name):
        return self.values[name]

    @dbus.service.method(PROPERTIES, in_signature="s", out_signature="a{sv}")
    def GetAll(self, interface):
        return self.values

    @dbus.service.signal(PROPERTIES, signature="sa{sv}as")
    def PropertiesChanged(self, interface, values, invalid):
        pass


class Characteristic(Thing):
    @dbus.service.method(CHARACTERISTIC)
    def StartNotify(self):
        GLib.timeout_add(20, self.sensor.notify, self)

    @dbus.service.method(CHARACTERISTIC, in_signature="aya{sv}", byte_arrays=True)
    def WriteValue(self, value, options):
        self.sensor.rate = int(float(value.removeprefix(b"#rate=")))


class Sensor(Thing):
    rate, count = 100, 0

    @dbus.service.method(DEVICE)
    def Connect(self):
        service = f"{self.path}/service0010"
        if service not in things:
            owner = Thing(service, "org.bluez.GattService1", UUID=UART.format(1), Primary=True, Device=self.path)
            for number, flag in ((2, "write"), (3, "notify")):
                part = Characteristic(f"{service}/char001{number}", CHARACTERISTIC, UUID=UART.format(number),
                                      Service=owner.path, Flags=dbus.Array([flag], "s"))
                part.sensor = self
            Thing(f"{part.path}/desc0015", "org.bluez.GattDescriptor1", UUID=STANDARD.format("2902"),
                  Characteristic=part.path)
        self.count = 0
        self.change(Connected=True)
        GLib.idle_add(lambda: self.change(ServicesResolved=True))

    @dbus.service.method(DEVICE)
    def Disconnect(self):
        self.change(Connected=False, ServicesResolved=False)

    def notify(self, characteristic):
        if self.count >= 300:
            self.Disconnect()
        if not self.values["Connected"]:
            return False
        text = f"#rate={self.rate}\n{self.count}\r\n{self.count + 1}\r\n".encode()
        self.count += 2
        for start in range(0, len(text), 20):
            characteristic.change(Value=dbus.ByteArray(text[start:start + 20]))
        return True


class Adapter(Thing):
    @dbus.service.method(ADAPTER, in_signature="a{sv}")
    def SetDiscoveryFilter(self, wanted):
        pass

    @dbus.service.method(ADAPTER)
    def StartDiscovery(self):
        self.change(Discovering=True)
        GLib.timeout_add(100, self.find)

    @dbus.service.method(ADAPTER)
    def StopDiscovery(self):
        self.change(Discovering=False)

    def find(self):
        classic = {"Class": dbus.UInt32(0x1F00)}
        near = ((Thing, "00:00:5E:00:53:01", "HC-05", STANDARD.format("1101"), classic),
                (Sensor, "00:00:5E:00:53:02", "Spindle", UART.format(1), {}))
        for kind, address, name, service, more in near:
            path = f"{HCI}/dev_{address.replace(':', '_')}"
            if path not in things:
                kind(path, DEVICE, Address=address, Name=name, Alias=name, Adapter=self.path, RSSI=dbus.Int16(-60),
                     UUIDs=dbus.Array([service], "s"), Connected=False, ServicesResolved=False, Paired=False, **more)


Adapter(HCI, ADAPTER, Address="00:00:5E:00:53:00", Name="bench", Alias="bench", Powered=True, Discovering=False,
        Discoverable=False)
name = dbus.service.BusName("org.bluez", bus)
print("ready", flush=True)
GLib.MainLoop().run()
