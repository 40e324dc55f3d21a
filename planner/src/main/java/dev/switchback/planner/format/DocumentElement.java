package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A node of a parsed XML, GML or JSON document. XML's attributes are children, and an array's items have no name. */
final class DocumentElement {
    private final String name;
    private final int line;
    private String text = "";
    private List<DocumentElement> children = List.of();

    private DocumentElement(String name, int line) {
        this.name = name;
        this.line = line;
    }

    String name() {
        return name;
    }

    int line() {
        return line;
    }

    String text() {
        return text;
    }

    List<DocumentElement> children() {
        return children;
    }

    /** The elements at the end of a path of names, in any letter case. */
    List<DocumentElement> all(String... path) {
        List<DocumentElement> found = List.of(this);
        for (String step : path) {
            List<DocumentElement> next = new ArrayList<>();
            for (DocumentElement parent : found) {
                for (DocumentElement child : parent.children) {
                    if (child.name.equalsIgnoreCase(step)) {
                        next.add(child);
                    }
                }
            }
            found = next;
        }
        return found;
    }

    Optional<DocumentElement> first(String... path) {
        return all(path).stream().findFirst();
    }

    /** The text of the first element at a path, or empty. */
    String value(String... path) {
        return first(path).map(DocumentElement::text).orElse("");
    }

    /** A leaf of this one's text and line, under another name. */
    DocumentElement renamed(String other) {
        DocumentElement copy = new DocumentElement(other, line);
        copy.text = text;
        return copy;
    }

    /** This element as a leaf: a list becomes its items, as in "(0, 1)", and an object that has an id becomes that. */
    DocumentElement flattened() {
        if (children.isEmpty()) {
            return this;
        }
        DocumentElement leaf = new DocumentElement(name, line);
        leaf.text = children.get(0).name.isEmpty()
                ? children.stream().map(item -> item.flattened().text).collect(Collectors.joining(", ", "(", ")"))
                : value("id");
        return leaf;
    }

    /** A leaf whose text is this one's name, for a map whose keys are data. */
    DocumentElement key() {
        DocumentElement key = new DocumentElement("", line);
        key.text = name;
        return key;
    }

    /** Builds a document from a parser's events, within the limits on size and nesting. */
    static final class Builder {
        private final SourceText source;
        private final DocumentElement root = new DocumentElement("", 1);
        private final Deque<DocumentElement> open = new ArrayDeque<>(List.of(root));
        private final Map<String, String> names = new HashMap<>();
        private int count;

        Builder(SourceText source) {
            this.source = source;
        }

        void open(String name, int line) {
            source.limit(line, open.size(), Limits.NESTING, "levels of nesting");
            source.limit(line, ++count, Limits.ELEMENTS, "elements and attributes");
            DocumentElement child =
                    new DocumentElement(names.size() < 4096 ? names.computeIfAbsent(name, same -> same) : name, line);
            DocumentElement parent = open.element();
            if (parent.children.isEmpty()) {
                parent.children = new ArrayList<>(2);
            }
            parent.children.add(child);
            open.push(child);
        }

        void close(String text) {
            open.pop().text = text.strip();
        }

        void leaf(String name, int line, String text) {
            open(name, line);
            close(text);
        }

        /** The innermost element that is still open, if any is. */
        Optional<DocumentElement> unclosed() {
            return open.size() > 1 ? Optional.of(open.element()) : Optional.empty();
        }

        /** A nameless element that holds the document's top level. */
        DocumentElement root() {
            return root;
        }
    }
}
