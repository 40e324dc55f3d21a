package dev.switchback.testbed.internal.verdict;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.verdict.Judgement;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes a verdict as the JUnit XML that CI servers read, with a test case for each scenario. */
public final class JunitXml {
    /** What XML 1.0 cannot hold, even as a reference. */
    private static final Pattern FORBIDDEN =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private static final int HEAD_BYTES = 4096;

    private JunitXml() {}

    /** Refuses, before any long work, a file that holds anything but such results: a network may be XML too. */
    public static void checkReplaceable(Path file) {
        AtomicFiles.checkReplaceable(file);
        if (Files.exists(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                String start = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
                if (!start.isBlank() && !start.contains("<testsuite")) {
                    throw new InputException(
                            file, 0, "holds no JUnit results, and would be replaced", "Name another file");
                }
            } catch (IOException e) {
                throw TextFiles.unreadable(file, e);
            }
        }
    }

    /** Writes the file whole or not at all. {@code suite} names the command. */
    public static void write(Path file, String suite, Judgement verdict) {
        AtomicFiles.write(file, out -> {
            try {
                XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
                xml.writeStartDocument("UTF-8", "1.0");
                xml.writeCharacters("\n");
                writeSuite(xml, suite, verdict);
                xml.writeEndDocument();
                xml.flush();
            } catch (XMLStreamException e) {
                throw new IOException(e.getMessage(), e);
            }
        });
    }

    private static void writeSuite(XMLStreamWriter xml, String suite, Judgement verdict) throws XMLStreamException {
        long failures = verdict.cases().stream()
                .filter(each -> !each.reasons().isEmpty())
                .count();
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", suite);
        xml.writeAttribute("tests", Integer.toString(verdict.cases().size()));
        xml.writeAttribute("failures", Long.toString(failures));
        xml.writeAttribute("errors", "0");
        for (Judgement.Case each : verdict.cases()) {
            xml.writeCharacters("\n  ");
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", suite);
            xml.writeAttribute("name", each.scenario().isEmpty() ? "all scenarios" : legal(each.scenario()));
            if (!each.reasons().isEmpty()) {
                xml.writeStartElement("failure");
                xml.writeAttribute("message", legal(each.reasons().get(0)));
                xml.writeCharacters(legal(String.join("\n", each.reasons())));
                xml.writeEndElement();
            }
            xml.writeEndElement();
        }
        if (!verdict.warnings().isEmpty()) {
            xml.writeCharacters("\n  ");
            xml.writeStartElement("system-err");
            xml.writeCharacters(legal(String.join("\n", verdict.warnings())));
            xml.writeEndElement();
        }
        xml.writeCharacters("\n");
        xml.writeEndElement();
    }

    private static String legal(String text) {
        return FORBIDDEN.matcher(text).replaceAll("?");
    }
}
