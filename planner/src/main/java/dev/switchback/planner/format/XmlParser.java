package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import java.io.StringReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Parses XML with the JDK's own parser, which is told never to load a DTD or an entity. Prefixes are dropped. */
final class XmlParser {
    private static final String REMEDY = "Check that the file is whole, and that each & in it is written &amp;";
    private static final String DOCTYPE = "<!DOCTYPE";
    private static final Pattern PLAIN_DOCTYPE = Pattern.compile("(?:[^\\[\"'>]++|\"[^\"]*+\"|'[^']*+'){1,9}+>");

    private XmlParser() {}

    /** The document's root element. */
    static DocumentElement parse(SourceText source) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        String text = source.text().stripLeading();
        int skipped = (int) source.text()
                .chars()
                .limit(source.text().length() - text.length())
                .filter(c -> c == '\n')
                .count();
        refuseDeclarations(source);
        try {
            return build(
                    factory.createXMLStreamReader(new StringReader(text)),
                    new DocumentElement.Builder(source),
                    skipped);
        } catch (XMLStreamException e) {
            // The parser's own words are left out, since they follow the locale.
            int line = e.getLocation() == null ? 0 : e.getLocation().getLineNumber() + skipped;
            int column = e.getLocation() == null ? 1 : e.getLocation().getColumnNumber();
            throw source.error(line, "the XML is malformed or cut short at column " + Math.max(1, column), REMEDY);
        }
    }

    /** A document type may be named, and is then passed over; one that declares anything would change the meaning. */
    private static void refuseDeclarations(SourceText source) {
        int start = source.text().indexOf(DOCTYPE);
        if (start < 0) {
            return;
        }
        Matcher plain = PLAIN_DOCTYPE.matcher(source.text());
        plain.region(start, source.text().length());
        if (!plain.lookingAt() || source.text().lastIndexOf(DOCTYPE) != start) {
            throw source.error(
                    source.text().substring(0, start + 1).lines().count(),
                    "the DOCTYPE declares entities or a DTD, which are never loaded",
                    "Remove it, and write each entity's text in its place");
        }
    }

    private static DocumentElement build(XMLStreamReader xml, DocumentElement.Builder tree, int skippedLines)
            throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.hasNext()) {
            switch (xml.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    int line = xml.getLocation().getLineNumber() + skippedLines;
                    String name = xml.getLocalName();
                    tree.open(name.substring(name.indexOf(':') + 1), line);
                    for (int i = 0; i < xml.getAttributeCount(); i++) {
                        tree.leaf(xml.getAttributeLocalName(i), line, xml.getAttributeValue(i));
                    }
                    text.setLength(0);
                }
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
                case XMLStreamConstants.END_ELEMENT -> {
                    tree.close(text.toString());
                    text.setLength(0);
                }
                default -> {}
            }
        }
        return tree.root().children().get(0);
    }
}
