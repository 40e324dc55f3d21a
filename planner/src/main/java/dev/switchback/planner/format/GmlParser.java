package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses GML: pairs of a key and a value, where a value is a word, a string, or more pairs in square brackets. */
final class GmlParser {
    private static final Pattern ENTITY =
            Pattern.compile("&(?:#(\\d{1,6})|#x(\\p{XDigit}{1,5})|([A-Za-z]{2,6}\\d{0,2}));");
    private static final Map<String, String> NAMED =
            Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">", "apos", "'");

    /** GML writes ISO 8859-1 by HTML's names. These are those of the characters from 160 on. */
    private static final List<String> LATIN_1 =
            List.of(("nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg"
                            + " macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest"
                            + " Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc"
                            + " Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN"
                            + " szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute"
                            + " icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute"
                            + " thorn yuml")
                    .split(" ", -1));

    private static final int FIRST_NAMED = 160;
    private static final int MAX_PAIRS_BEFORE_GRAPH = 100;

    private final SourceText source;
    private final String text;
    private int at;
    private int line = 1;

    private GmlParser(SourceText source) {
        this.source = source;
        text = source.text();
    }

    /** A nameless element that holds the file's top-level pairs. */
    static DocumentElement parse(SourceText source) {
        return new GmlParser(source).document();
    }

    /** Whether the text starts with pairs of a key and a value, of which one is a list named "graph". */
    static boolean fits(SourceText source) {
        GmlParser parser = new GmlParser(source);
        for (int pairs = 0; pairs < MAX_PAIRS_BEFORE_GRAPH && parser.skipBlanks(); pairs++) {
            String key = parser.word();
            if (!key.matches("[A-Za-z_]\\w*") || !parser.skipBlanks()) {
                return false;
            }
            char first = parser.text.charAt(parser.at);
            if (first == '[') {
                return key.equalsIgnoreCase("graph") || parser.text.contains("graph [");
            }
            if (first == '"' && parser.text.indexOf('"', parser.at + 1) > 0) {
                parser.string();
            } else if (parser.word().isEmpty()) {
                return false;
            }
        }
        return false;
    }

    private DocumentElement document() {
        DocumentElement.Builder tree = new DocumentElement.Builder(source);
        while (skipBlanks()) {
            if (text.charAt(at) != ']') {
                pair(tree);
            } else if (tree.unclosed().isPresent()) {
                tree.close("");
                at++;
            } else {
                throw source.error(line, "this ] closes nothing", "Remove it");
            }
        }
        tree.unclosed().ifPresent(list -> {
            throw source.error(
                    list.line(),
                    "the [ after " + Spelling.quote(list.name()) + " never closes",
                    "Check that the file is whole");
        });
        return tree.root();
    }

    private void pair(DocumentElement.Builder tree) {
        int keyLine = line;
        String key = word();
        if (key.isEmpty() || !(Character.isLetter(key.charAt(0)) || key.charAt(0) == '_')) {
            throw source.error(
                    line,
                    "a key should stand at " + Spelling.quote(key.isEmpty() ? text.substring(at, at + 1) : key),
                    "Put quotes around a value that holds spaces");
        }
        if (!skipBlanks() || text.charAt(at) == ']') {
            throw source.error(
                    keyLine,
                    "the key " + Spelling.quote(key) + " has no value",
                    "Check its quotes, and that the file is whole");
        }
        if (text.charAt(at) == '[') {
            tree.open(key, keyLine);
            at++;
        } else {
            tree.leaf(key, line, text.charAt(at) == '"' ? string() : word());
        }
    }

    private String word() {
        int start = at;
        while (at < text.length() && !isBlank(text.charAt(at)) && "[]\"".indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private String string() {
        int end = text.indexOf('"', at + 1);
        if (end < 0) {
            throw source.error(line, "a quotation mark opens here and never closes", "Check that the file is whole");
        }
        String value = text.substring(at + 1, end);
        line += (int) value.chars().filter(c -> c == '\n').count();
        at = end + 1;
        return ENTITY.matcher(value)
                .replaceAll(entity -> Matcher.quoteReplacement(
                        entity.group(3) != null
                                ? named(entity.group(3))
                                : Character.toString(
                                        entity.group(1) != null
                                                ? Integer.parseInt(entity.group(1))
                                                : Integer.parseInt(entity.group(2), 16))));
    }

    private static String named(String entity) {
        int place = LATIN_1.indexOf(entity);
        return place >= 0 ? Character.toString(FIRST_NAMED + place) : NAMED.getOrDefault(entity, "&" + entity + ";");
    }

    /** Passes over spaces and comments, and says whether anything follows. */
    private boolean skipBlanks() {
        boolean comment = false;
        for (; at < text.length(); at++) {
            char c = text.charAt(at);
            comment = c == '#' || (comment && c != '\n');
            if (c == '\n') {
                line++;
            } else if (!comment && !isBlank(c)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
