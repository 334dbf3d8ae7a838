import { create } from 'firecodable';
import { Book } from './book.js';
import type { Shelf } from './shelf.js';

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** The live list of a shelf, with a form to add to it. */
export function shelfView(shelf: Shelf): Node {
  const view = document.importNode(find<HTMLTemplateElement>(document, '#shelf').content, true);
  const form = find<HTMLFormElement>(view, 'form');
  const [list, status, alert] = [find(view, 'ul'), find(view, '[role=status]'), find(view, '[role=alert]')];
  find(view, 'section').setAttribute('aria-label', shelf.name);
  find(view, 'h2').textContent = shelf.name;

  function showBooks(books: Book[]): void {
    status.textContent = books.length === 1 ? '1 book' : `${books.length} books`;
    list.replaceChildren(...books.map(bookView));
  }

  function showError(error: unknown): void {
    alert.textContent = error instanceof Error ? error.message : String(error);
    alert.hidden = false;
  }

  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const book = bookFrom(new FormData(form));
    // The list shows the book at once, offline too, so the form does not wait for the server.
    form.reset();
    find(form, 'input').focus();
    alert.hidden = true;
    try {
      await shelf.add(book);
    } catch (error) {
      showError(error);
    }
  });

  shelf.watch(showBooks, showError);
  return view;
}

function bookFrom(fields: FormData): Book {
  return create(Book, {
    title: String(fields.get('title')).trim(),
    numberOfPages: Number(fields.get('pages')),
  });
}

// `append` takes a string as text, so a title can never become markup.
function bookView({ title, numberOfPages, hoursToRead, addedAt }: Book): HTMLElement {
  return element(
    'li',
    element('strong', title),
    element('span', `${numberOfPages} pages · about ${hoursToRead} h`),
    element('small', addedAt ? TIME.format(addedAt) : ''),
  );
}

function element(tag: keyof HTMLElementTagNameMap, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function find<Found extends HTMLElement = HTMLElement>(parent: ParentNode, selector: string): Found {
  const found = parent.querySelector<Found>(selector);
  if (!found) throw new Error(`index.html has no ${selector}.`);
  return found;
}
