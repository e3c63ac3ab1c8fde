//! Four classes whose every size and offset the tests know.

use sod::ffi::VaList;
use std::ffi::{c_char, c_int};

unsafe extern "C" {
    fn vprintf(format: *const c_char, list: VaList) -> c_int;
}

sod::sod_class! {
    #![sod(header = "diamond.h")]

    [nick = port] class Port: SodObject {
        [initarg = fd] int fd = -1;
        int shut();
        teardown { println!("closing {}", me.port.fd); }
    }

    [nick = rd, link = Port] class Reader: Port {
        size_t got;
        long pull(void *buf? int wait = 1) {
            me.rd.got += usize::from(!buf.is_null());
            wait.into()
        }
    }

    [nick = wr] class Writer: Port {
        [initarg = sent] size_t sent = 0;
        int say(const char *fmt, ...);
        int wr.say(const char *fmt, va_list ap) {
            me.wr.sent += 1;
            // SAFETY: the sender's promise.
            unsafe { vprintf(fmt, ap) }
        }
    }

    [nick = dx, link = Reader] class Duplex: Reader, Writer {
        void flip();
        [role = before] void wr.say(const char *fmt, va_list ap) {
            // SAFETY: the sender's promise.
            unsafe { vprintf(fmt, ap) };
        }
    }
}
