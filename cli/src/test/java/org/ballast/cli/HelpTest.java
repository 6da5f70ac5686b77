package org.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The help of every command reads in one voice, and needs no manual beside it. */
class HelpTest {
    private static final String RULE_CODE = "\\b[BCDGLMPRSTVX]\\d{1,2}\\b";

    /** A sentence that opens neither as a noun phrase nor in the third person, as "Writes" does. */
    private static final String INSTRUCTION = "(?!(The|An?|How|Where|What|Its?) )[A-Z][a-z]*[a-rt-z],? .*\\.";

    private static final String NOUN_PHRASE = "The .*\\.";

    private final SoftAssertions softly = new SoftAssertions();

    @Test
    void commandsAndOptionsAreInstructionsAndArgumentsAreNounsWithNoRuleCodes() {
        assertThat(withAllBelow(Main.commands())).hasSizeGreaterThan(20).allSatisfy(this::check);
        softly.assertAll();
    }

    private static Stream<CommandSpec> withAllBelow(CommandLine command) {
        return Stream.concat(
                Stream.of(command.getCommandSpec()),
                command.getSubcommands().values().stream().flatMap(HelpTest::withAllBelow));
    }

    private void check(CommandSpec command) {
        String name = command.qualifiedName();
        check(name, command.usageMessage().description(), INSTRUCTION);
        if (command.parent() != null) {
            softly.assertThat(command.usageMessage().description())
                    .as("%s, which inherits a description if it has none", name)
                    .isNotEqualTo(command.parent().usageMessage().description());
        }
        command.options()
                .forEach(option -> check(name + " " + option.longestName(), option.description(), INSTRUCTION));
        command.positionalParameters()
                .forEach(argument -> check(name + " " + argument.paramLabel(), argument.description(), NOUN_PHRASE));
    }

    private void check(String place, String[] description, String voice) {
        softly.assertThat(String.join(" ", description))
                .as(place)
                .matches(voice)
                .doesNotContainPattern(RULE_CODE);
    }
}
