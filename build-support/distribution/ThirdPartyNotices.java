import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Gathers the licence texts, notices and source addresses of the archive's third-party jars. It fails if a jar has no row
 * in third-party.txt, or a row has no jar or no text.
 *
 * <p>Its arguments are the top of the checkout, the folder of the jars, and the folder to fill.
 */
public final class ThirdPartyNotices {
    private static final Pattern LEGAL_FILE =
            Pattern.compile("(?i)(.*/)?[^/]*(licen[cs]e|notice|copying|third-party|AL2\\.0|LGPL)[^/]*(?<!\\.class)");

    private final Path root;
    private final Path out;

    private ThirdPartyNotices(Path root, Path out) {
        this.root = root;
        this.out = out;
    }

    private record Component(String name, String artifacts, String licence, List<String> texts, String source) {
        static Component parse(String row) {
            String[] cells = row.split(" \\| ");
            require(cells.length == 5, "this row does not have five columns: " + row);
            return new Component(cells[0], cells[1], cells[2], List.of(cells[3].split(" ")), cells[4]);
        }

        boolean isIn(String jar) {
            return jar.matches("(" + artifacts + ")-[0-9].*\\.jar");
        }
    }

    public static void main(String[] args) throws IOException {
        new ThirdPartyNotices(Path.of(args[0]), Path.of(args[2])).gather(Path.of(args[1]));
    }

    private void gather(Path folder) throws IOException {
        List<Component> components =
                Files.readAllLines(root.resolve("build-support/distribution/third-party.txt")).stream()
                        .filter(row -> !row.startsWith("#"))
                        .map(Component::parse)
                        .toList();
        List<String> jars;
        try (Stream<Path> files = Files.list(folder)) {
            jars = files.map(file -> file.getFileName().toString()).sorted().toList();
        }
        List<String> unlisted = jars.stream()
                .filter(jar -> components.stream().noneMatch(component -> component.isIn(jar)))
                .toList();
        require(unlisted.isEmpty(), "add a row for " + unlisted);

        StringBuilder index = new StringBuilder("The third-party software in lib/, which is passed on unchanged.\n");
        for (Component component : components) {
            List<String> own = jars.stream().filter(component::isIn).toList();
            require(!own.isEmpty(), "no jar holds " + component.name + "; remove its row");
            Set<String> texts = new TreeSet<>();
            for (String jar : own) {
                List<String> extracted = extract(folder.resolve(jar));
                if (component.texts.contains("jar")) {
                    require(!extracted.isEmpty(), jar + " carries no licence text; put one in licences/");
                    texts.addAll(extracted);
                }
            }
            for (String text : component.texts) {
                if (!text.equals("jar")) {
                    texts.add(copy(text));
                }
            }
            index.append("\n%s\n  Jars:    %s\n  Licence: %s\n  Texts:   %s\n  Source:  %s\n"
                    .formatted(
                            component.name,
                            String.join(", ", own),
                            component.licence,
                            String.join(", ", texts),
                            component.source));
        }
        Files.writeString(out.resolve("README.txt"), index);
    }

    /** Copies a jar's licences and notices into a folder that is named after it, and returns their paths. */
    private List<String> extract(Path jar) throws IOException {
        List<String> paths = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                if (!entry.isDirectory() && LEGAL_FILE.matcher(entry.getName()).matches()) {
                    String path = jar.getFileName().toString().replaceFirst("\\.jar$", "/")
                            + Path.of(entry.getName()).getFileName();
                    try (InputStream in = zip.getInputStream(entry)) {
                        write(in, path);
                    }
                    paths.add(path);
                }
            }
        }
        return paths;
    }

    private String copy(String text) throws IOException {
        Path file = root.resolve(text.contains("/") ? text : "build-support/distribution/licences/" + text);
        try (InputStream in = Files.newInputStream(file)) {
            write(in, file.getFileName().toString());
        }
        return file.getFileName().toString();
    }

    private void write(InputStream in, String path) throws IOException {
        Files.createDirectories(out.resolve(path).getParent());
        Files.copy(in, out.resolve(path), StandardCopyOption.REPLACE_EXISTING);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalStateException("build-support/distribution/third-party.txt: " + message);
        }
    }
}
