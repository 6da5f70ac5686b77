package org.ballast.feeds.scenario;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Optional;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.Tag;

/** YAML as people save it. It is only parsed into nodes: no tag in it can build an object. */
public final class YamlFile {
    private static final int NO_BREAK_SPACE = 0xA0;

    private YamlFile() {}

    /**
     * The mapping that a file holds; none if it is empty.
     *
     * @throws BadInputException if it cannot be read, or holds anything else
     */
    public static Optional<MappingNode> read(Path yaml) {
        String name = String.valueOf(yaml.getFileName());
        var options = new LoaderOptions();
        options.setMergeOnCompose(true);
        try (Reader reader = TextSource.of(yaml).open()) {
            var text = new StringWriter();
            reader.transferTo(text);
            // As in the tables, accents are joined to their letters and a no-break space is a space.
            String plain =
                    Normalizer.normalize(text.toString(), Normalizer.Form.NFC).replace((char) NO_BREAK_SPACE, ' ');
            Node root = new Yaml(options).compose(new StringReader(plain));
            if (root instanceof MappingNode mapping) {
                return Optional.of(mapping);
            } else if (root != null && !isNull(root)) {
                throw new BadInputException(
                        place(name, root.getStartMark()), "expected settings, each as 'name: value'");
            }
            return Optional.empty();
        } catch (MarkedYAMLException wrong) {
            throw new BadInputException(
                    place(name, wrong.getProblemMark()), "is not valid YAML: " + wrong.getProblem());
        } catch (YAMLException wrong) {
            throw new BadInputException(
                    name,
                    "is not valid YAML: " + Failures.describe(wrong).replaceAll("(?:[a-z]\\w*\\.){2,}\\w+:? ?", ""));
        } catch (IOException failure) {
            throw new BadInputException(name, "cannot be read: " + Failures.describe(failure));
        }
    }

    public static boolean isNull(Node node) {
        return node.getTag().equals(Tag.NULL);
    }

    /** A place in a file of this name, as a fault gives it. */
    public static String place(String name, @Nullable Mark mark) {
        return mark == null ? name : name + ", line " + (mark.getLine() + 1) + ", column " + (mark.getColumn() + 1);
    }
}
