//! What may cross threads, and what may not.

use crate::implements::implements;
use sod::prelude::*;
use std::ops::Deref;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread;

sod_class! {
    [nick = counted, link = SodClass]
    class Counted: SodClass {
        uses: AtomicU32;
    }

    #[sod(send, sync)]
    [nick = job, metaclass = Counted]
    class Job: SodObject {
        fn run(&self) { self.class_of().counted.uses.fetch_add(1, Relaxed); }
    }

    [nick = log]
    class Log: SodObject {
        lines: Mutex<Vec<String>> = Mutex::new(Vec::new());
    }

    class LoggedJob: Job, Log {
        [role = after] fn job.run(&self) { self.log.lines.lock().unwrap().push("ran".into()); }
    }

    #[sod(send)]
    class Parcel: SodObject {}

    class StaticJob: LoggedJob {}

    instance StaticJob everybodys;
}

fn run_on_four_threads(job: &Job) {
    thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| job.run())));
}

#[test]
fn an_instance_is_shared_between_threads_and_dropped_on_another() {
    let job = Obj::upcast::<Job>(make!(LoggedJob));
    run_on_four_threads(&job);
    let count = move || job.downcast::<Log>().unwrap().log.lines.lock().unwrap().len();
    assert_eq!(thread::spawn(count).join().unwrap(), 4);
    assert_eq!(LoggedJob::class().counted.uses.load(Relaxed), 4);
}

#[test]
fn cells_in_static_instances_and_class_objects_can_be_written() {
    run_on_four_threads(everybodys);
    assert_eq!(everybodys.log.lines.lock().unwrap().len(), 4);
    assert_eq!(StaticJob::class().counted.uses.load(Relaxed), 4);
}

#[test]
fn auto_traits_follow_the_claim_of_the_static_class() {
    macro_rules! check {
        ($($type:ty => $send:literal, $sync:literal;)*) => {$(
            let found = (implements!($type: Send), implements!($type: Sync));
            assert_eq!(found, ($send, $sync), stringify!($type));
        )*};
    }
    check! {
        Obj<SodObject> => false, false;
        Obj<Log> => false, false;
        &Log => false, false;
        &mut Log => false, false;
        Obj<Parcel> => true, false;
        &mut Parcel => true, false;
        &Parcel => false, false;
        Obj<LoggedJob> => true, true;
        &LoggedJob => true, true;
        &<LoggedJob as Deref>::Target => false, false;
        Shared<Job> => true, true;
        Shared<Parcel> => false, false;
        sod::Weak<Job> => true, true;
        sod::Weak<Parcel> => false, false;
        Ptr<Job> => false, false;
        &SodClass => true, true;
        &Counted => true, true;
    }
}

sod_class! {
    [link = SodObject] class Unclaimed: SodObject {}
    class Aside: SodObject {}
    #[sod(send, sync)] [link = Unclaimed] class Claimed: Unclaimed, Aside {}
    [link = Unclaimed] class Solitary: Unclaimed, Aside {}
}

/// A plain count on any of these routes would lose some of the other thread's.
#[test]
fn every_conversion_of_an_owner_keeps_its_count_atomic() {
    fn churn<T: Class + ?Sized>(owner: &Shared<T>) {
        (0..20_000).for_each(|_| drop(std::hint::black_box(owner.clone())));
    }
    let claimed = make_shared!(Claimed);
    let there_and_back = Shared::downcast(Shared::upcast::<Aside>(claimed.clone()));
    let there_and_back: Shared<Claimed> = there_and_back.unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| (0..4).for_each(|_| churn(&there_and_back)));
        churn(&Shared::upcast::<Unclaimed>(claimed.clone()));
        churn(&Shared::upcast::<Aside>(claimed.clone()));
        churn(&Shared::downcast::<Unclaimed>(Shared::upcast::<Aside>(claimed.clone())).unwrap());
        churn(&Shared::downgrade(&claimed).upcast::<Unclaimed>().upgrade().unwrap());
    });
    assert_eq!(Shared::strong_count(&claimed), 2);

    let aside = Shared::upcast::<Aside>(make_shared!(Solitary));
    let solitary = Shared::downcast::<Solitary>(aside.clone()).unwrap();
    assert_eq!((Shared::strong_count(&aside.clone()), Shared::strong_count(&solitary)), (3, 3));
}

#[test]
fn an_atomically_counted_instance_is_lent_mutably_only_by_its_one_owner() {
    let mut claimed = make_shared!(Claimed);
    let (strong, weak) = (claimed.clone(), Shared::downgrade(&claimed));
    drop(strong);
    assert!(Shared::get_mut(&mut claimed).is_none());
    let strong = weak.upgrade();
    drop(weak);
    assert!(Shared::get_mut(&mut claimed).is_none());
    drop(strong);
    assert!(Shared::get_mut(&mut claimed).is_some());
}
