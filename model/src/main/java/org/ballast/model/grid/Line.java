package org.ballast.model.grid;

/**
 * A line, a transformer or a DC link. Its flow is positive from {@code from} to {@code to}.
 *
 * @param reactance per unit on 100 MVA; 0 for a DC link
 * @param rating MW either way; infinite if it has none
 * @param phaseShift degrees added to the angle of {@code from}
 * @param setPoint the MW of a DC link, on steps with no series {@code flow}
 */
public record Line(
        String name,
        String from,
        String to,
        Type type,
        double reactance,
        double rating,
        double phaseShift,
        double setPoint) {
    /** Whether the angles decide its flow, or its set point. */
    public enum Type {
        AC,
        DC
    }

    public static Line ac(String name, String from, String to, double reactance, double rating) {
        return new Line(name, from, to, Type.AC, reactance, rating, 0, 0);
    }

    public static Line dc(String name, String from, String to, double rating, double setPoint) {
        return new Line(name, from, to, Type.DC, 0, rating, 0, setPoint);
    }

    public boolean isDc() {
        return type == Type.DC;
    }
}
