//! Lays S-expressions out in lines.

const WIDTH: usize = 100;

/// Deeper forms are not indented further, which keeps the size of the text linear.
const DEEPEST_INDENTATION: usize = 60;

/// An S-expression that knows how wide it is on one line.
pub enum Tree {
    Atom(String),
    List {
        elements: Vec<Tree>,
        /// How many elements stay on the first line when the list is broken.
        head: usize,
        width: usize,
    },
}

impl Tree {
    pub fn list(head: usize, elements: impl IntoIterator<Item = Self>) -> Self {
        let elements: Vec<Self> = elements.into_iter().collect();
        let width = 1 + elements.iter().map(|it| it.width() + 1).sum::<usize>();
        Self::List {
            elements,
            head,
            width,
        }
    }

    pub fn form(keyword: &str, head: usize, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::list(
            head + 1,
            [Self::Atom(keyword.into())].into_iter().chain(operands),
        )
    }

    fn width(&self) -> usize {
        match self {
            Self::Atom(text) => text.len(),
            Self::List { width, .. } => *width,
        }
    }

    pub fn write(&self, text: &mut String, column: usize) {
        let (elements, head) = match self {
            Self::Atom(atom) => return text.push_str(atom),
            Self::List { elements, head, .. } => (elements, *head),
        };
        let fits = column + self.width() <= WIDTH;
        let is_form = matches!(elements.first(), Some(Self::Atom(_)));
        let indentation = (column + 1 + usize::from(is_form)).min(DEEPEST_INDENTATION);
        let mut at = column + 1;
        text.push('(');
        for (index, element) in elements.iter().enumerate() {
            if index >= head && !fits {
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', indentation));
                at = indentation;
            } else if index > 0 {
                text.push(' ');
            }
            element.write(text, at);
            at += element.width() + 1;
        }
        text.push(')');
    }
}
