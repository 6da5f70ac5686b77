package org.ballast.schemas.topic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Something about a cluster that its operator should know.
 *
 * @param subject what it is about, such as a topic
 * @param remedy what to change; empty if nothing
 */
public record Finding(Level level, String subject, String fact, String remedy) {
    /** Ballast cannot work, or would give wrong results, with an error. With a warning it works, at a risk. */
    public enum Level {
        OK,
        UNCHECKED,
        WARNING,
        ERROR
    }

    public static Finding ok(String subject, String fact) {
        return new Finding(Level.OK, subject, fact, "");
    }

    public static Finding unchecked(String subject, String fact) {
        return new Finding(Level.UNCHECKED, subject, fact, "");
    }

    public static Finding warning(String subject, String fact, String remedy) {
        return new Finding(Level.WARNING, subject, fact, remedy);
    }

    public static Finding error(String subject, String fact, String remedy) {
        return new Finding(Level.ERROR, subject, fact, remedy);
    }

    /** Findings that differ only in their subject become one, which names the first few. */
    public static List<Finding> merged(List<Finding> findings) {
        var subjects = new LinkedHashMap<Finding, List<String>>();
        findings.forEach(each -> subjects.computeIfAbsent(each.about(""), alike -> new ArrayList<>())
                .add(each.subject));
        return subjects.entrySet().stream()
                .map(alike -> alike.getKey().about(alike.getKey().few(alike.getValue())))
                .toList();
    }

    private String few(List<String> names) {
        int shown = remedy.isEmpty() ? 1 : 6;
        return String.join(", ", names.subList(0, Math.min(shown, names.size())))
                + (names.size() > shown ? " and " + (names.size() - shown) + " more" : "");
    }

    private Finding about(String other) {
        return new Finding(level, other, fact, remedy);
    }

    /** The fact and the remedy, without the subject. */
    public String advice() {
        return remedy.isEmpty() ? fact : fact + "; " + remedy;
    }
}
