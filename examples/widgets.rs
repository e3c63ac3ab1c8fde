//! A terminal widget tree: mixins, around methods, and events that bubble up through weak parent links.
#![forbid(unsafe_code)]

use sod::Weak;
use sod::prelude::*;
use std::cell::{Cell, RefCell};

sod_class! {
    [link = SodObject]
    class Widget: SodObject {
        parent: RefCell<Weak<Column>>;

        /// The lines that it takes up.
        fn render(&self) -> Vec<String>;

        /// Every class gets a look at the key, the most specific first, until one says what it did.
        [combination = or]
        fn handle(&self, key: char) -> Option<String>;

        /// A key that no class of this widget wants goes on to its parent.
        [role = around]
        fn widget.handle(&self, key: char) -> Option<String> {
            call_next_method!().or_else(|| self.widget.parent.borrow().upgrade()?.handle(key))
        }
    }

    [link = Widget]
    class Label: Widget {
        [initarg = text] text: String;

        fn widget.render(&self) -> Vec<String> { self.label.text.lines().map(String::from).collect() }
    }

    [link = Widget]
    class Column: Widget {
        children: RefCell<Vec<Shared<Widget>>>;

        fn widget.render(&self) -> Vec<String> {
            self.column.children.borrow().iter().flat_map(|child| child.render()).collect()
        }
    }

    /// A mixin: draws a box round whatever the rest of the class draws.
    class Framed: Widget {
        [initarg = title] title: &'static str = "";

        [role = around]
        fn widget.render(&self) -> Vec<String> {
            let (title, lines) = (self.framed.title, call_next_method!());
            let width = lines.iter().map(|line| line.chars().count()).fold(title.chars().count(), usize::max);
            let mut framed = vec![format!("┌─{title:─<width$}─┐")];
            framed.extend(lines.iter().map(|line| format!("│ {line:width$} │")));
            framed.push(format!("└─{:─<width$}─┘", ""));
            framed
        }
    }

    /// A mixin: a mark that the space bar toggles.
    class Checkable: Widget {
        checked: Cell<bool>;

        fn widget.render(&self) -> Vec<String> {
            let mark = if self.checkable.checked.get() { 'x' } else { ' ' };
            call_next_method!().iter().map(|line| format!("[{mark}] {line}")).collect()
        }

        fn widget.handle(&self, key: char) -> Option<String> {
            (key == ' ').then(|| {
                self.checkable.checked.update(|checked| !checked);
                format!("toggled a {}", self.class_of().name())
            })
        }
    }

    [link = Label]
    class Checkbox: Checkable, Label {}

    [link = Checkbox]
    class Button: Framed, Checkbox {}

    [link = Column]
    class Dialog: Framed, Column {
        fn widget.handle(&self, key: char) -> Option<String> {
            (key == 'q').then(|| format!("closed {}", self.framed.title))
        }
    }
}

fn adopt<W: SubclassOf<Widget> + ?Sized>(
    parent: &Shared<Dialog>,
    child: Shared<W>,
) -> Shared<Widget> {
    let child = Shared::upcast::<Widget>(child);
    child.widget.parent.replace(Shared::downgrade(parent).upcast());
    parent.column.children.borrow_mut().push(child.clone());
    child
}

fn session() -> Vec<String> {
    let dialog = make_shared!(Dialog, title = "Export");
    adopt(&dialog, make_shared!(Label, text = "Choose what to include.".into()));
    let focus = adopt(&dialog, make_shared!(Checkbox, text = "Comments".into()));
    adopt(&dialog, make_shared!(Button, text = "Remember".into()));

    let press = |key| format!("{key:?}: {}", focus.handle(key).as_deref().unwrap_or("ignored"));
    let mut lines = [' ', 'z', 'q'].map(press).to_vec();
    lines.extend(dialog.render());
    lines
}

fn main() {
    println!("{}", session().join("\n"));
}

#[test]
fn keys_bubble_up_and_mixins_draw() {
    let expected = "\
' ': toggled a Checkbox
'z': ignored
'q': closed Export
┌─Export──────────────────┐
│ Choose what to include. │
│ [x] Comments            │
│ ┌──────────────┐        │
│ │ [ ] Remember │        │
│ └──────────────┘        │
└─────────────────────────┘";
    assert_eq!(session().join("\n"), expected);
}
