package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.Source;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A node of a parsed XML, GML or JSON document. XML's attributes are children, and an array's items have no name. */
final class Element {
    private final String name;
    private final int line;
    private String text = "";
    private List<Element> children = List.of();

    private Element(String name, int line) {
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

    List<Element> children() {
        return children;
    }

    /** The elements at the end of a path of names, in any letter case. */
    List<Element> all(String... path) {
        List<Element> found = List.of(this);
        for (String step : path) {
            List<Element> next = new ArrayList<>();
            for (Element parent : found) {
                for (Element child : parent.children) {
                    if (child.name.equalsIgnoreCase(step)) {
                        next.add(child);
                    }
                }
            }
            found = next;
        }
        return found;
    }

    Optional<Element> first(String... path) {
        return all(path).stream().findFirst();
    }

    /** The text of the first element at a path, or empty. */
    String value(String... path) {
        return first(path).map(Element::text).orElse("");
    }

    /** A leaf of this one's text and line, under another name. */
    Element renamed(String other) {
        Element copy = new Element(other, line);
        copy.text = text;
        return copy;
    }

    /** A leaf whose text is this one's name, for a map whose keys are data. */
    Element key() {
        Element key = new Element("", line);
        key.text = name;
        return key;
    }

    /** Builds a document from a parser's events, within the limits on size and nesting. */
    static final class Builder {
        private final Source source;
        private final Element root = new Element("", 1);
        private final Deque<Element> open = new ArrayDeque<>(List.of(root));
        private final Map<String, String> names = new HashMap<>();
        private int count;

        Builder(Source source) {
            this.source = source;
        }

        void open(String name, int line) {
            source.limit(line, open.size(), Limits.NESTING, "levels of nesting");
            source.limit(line, ++count, Limits.ELEMENTS, "elements and attributes");
            Element child = new Element(names.size() < 4096 ? names.computeIfAbsent(name, same -> same) : name, line);
            Element parent = open.element();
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
        Optional<Element> unclosed() {
            return open.size() > 1 ? Optional.of(open.element()) : Optional.empty();
        }

        /** A nameless element that holds the document's top level. */
        Element root() {
            return root;
        }
    }
}
