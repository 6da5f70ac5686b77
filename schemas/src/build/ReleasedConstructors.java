import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/**
 * Avro gives a record's class one constructor with all its fields, so a new field would take a released constructor
 * away. This build step puts each one back, and the fields added since take their schema defaults.
 *
 * <p>Its arguments are the folder of released schemas and the folder of generated sources.
 */
final class ReleasedConstructors {
    /** Avro writes no space inside a type's arguments, so a comma and a space always part two parameters. */
    private static final String COMMA = ", ";

    private static final String CONSTRUCTOR = """

              /** The constructor of release %s. Later fields take their defaults. */
              %s {
                this(%s);
              }
            """;

    private static final String DEFAULT_OF = """

              @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
              private static <T> T defaultOf(int position) {
                org.apache.avro.Schema.Field field = SCHEMA$.getFields().get(position);
                // Decoding these two would load the class of a record in them, which Avro may not trust yet.
                Object declared = field.defaultVal();
                if (declared == org.apache.avro.JsonProperties.NULL_VALUE) {
                  return null;
                } else if (java.util.List.of().equals(declared)) {
                  return (T) new java.util.ArrayList<Object>();
                }
                return (T) MODEL$.deepCopy(field.schema(), MODEL$.getDefaultValue(field));
              }
            """;

    private ReleasedConstructors() {}

    public static void main(String[] folders) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(folders[0]))) {
            for (Path file :
                    files.filter(f -> f.toString().endsWith(".avsc")).sorted().toList()) {
                String release = file.getFileName().toString().replace(".avsc", "");
                Schema.Parser parser = new Schema.Parser();
                parser.parse(file.toFile());
                for (Schema record : parser.getTypes().values()) {
                    if (record.getType() == Schema.Type.RECORD) {
                        keep(
                                release,
                                record,
                                Path.of(folders[1], record.getFullName().replace('.', '/') + ".java"));
                    }
                }
            }
        }
    }

    private static void keep(String release, Schema record, Path file) throws IOException {
        String source = Files.readString(file);
        Matcher allFields =
                Pattern.compile("public " + record.getName() + "\\((.+)\\) \\{").matcher(source);
        if (!allFields.find()) {
            throw new IllegalStateException(file + " has no constructor with all its fields");
        }
        List<String> parameters = List.of(allFields.group(1).split(COMMA));
        List<String> kept = parameters.stream().limit(record.getFields().size()).toList();
        List<String> names =
                kept.stream().map(p -> p.substring(p.lastIndexOf(' ') + 1)).toList();
        List<String> released =
                record.getFields().stream().map(Schema.Field::name).toList();
        // Avro ends a name that Java reserves with a dollar sign.
        if (!names.stream().map(name -> name.replace("$", "")).toList().equals(released)) {
            throw new IllegalStateException("%s must begin with its fields of release %s, %s. Add new ones at the end."
                    .formatted(record.getName(), release, released));
        }
        String signature = "public %s(%s)".formatted(record.getName(), String.join(COMMA, kept));
        if (source.contains(signature)) {
            return;
        }
        Stream<String> defaults =
                IntStream.range(kept.size(), parameters.size()).mapToObj(position -> "defaultOf(" + position + ")");
        String arguments =
                String.join(COMMA, Stream.concat(names.stream(), defaults).toList());
        Files.writeString(
                file,
                source.substring(0, source.lastIndexOf('}'))
                        + CONSTRUCTOR.formatted(release, signature, arguments)
                        + (source.contains(" defaultOf(int") ? "" : DEFAULT_OF)
                        + "}\n");
    }
}
