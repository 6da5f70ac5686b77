package org.ballast.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;

/** What the command line accepts, as one fact a line. */
public final class CommandSurface {
    private static final Pattern VARIABLE = Pattern.compile("env:(\\w+)");

    /** An argument that repeats is listed on its places up to this one. */
    private static final int PLACES = 4;

    private CommandSurface() {}

    public static List<String> facts() {
        var facts = new ArrayList<String>();
        describe("ballast", Main.commands(), facts);
        return facts;
    }

    private static void describe(String path, CommandLine command, List<String> facts) {
        facts.add(path + ": is a command");
        for (var option : command.getCommandSpec().options()) {
            for (String name : option.names()) {
                describe(path + ": " + name, option, facts);
                if (option.arity().min() == 0) {
                    facts.add(path + ": " + name + " stands alone");
                }
                if (option.isMultiValue()) {
                    facts.add(path + ": " + name + " repeats");
                }
            }
        }
        for (var positional : command.getCommandSpec().positionalParameters()) {
            IntStream.range(0, PLACES)
                    .filter(positional.index()::contains)
                    .forEach(place -> describe(path + ": argument " + (place + 1), positional, facts));
        }
        command.getSubcommands().forEach((name, below) -> describe(path + " " + name, below, facts));
    }

    private static void describe(String name, ArgSpec argument, List<String> facts) {
        if (argument.arity().max() > 0) {
            facts.add(name + " takes a value");
        }
        if (argument.required()) {
            facts.add(name + " is required");
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(value -> facts.add(name + " takes " + value.toLowerCase(Locale.ROOT)));
        }
        argument.command().interpolateVariables(false);
        String asWritten = String.valueOf(argument.defaultValue());
        argument.command().interpolateVariables(true);
        VARIABLE.matcher(asWritten).results().forEach(variable -> facts.add(name + " reads " + variable.group(1)));
    }
}
