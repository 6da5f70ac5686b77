package org.ballast.feeds.cim;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.admission.Limits;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.series.Segment;
import org.ballast.model.time.WrittenTime;

/** An XML element with all that it holds. Namespaces are dropped and case is ignored, as both differ from one version to the next. */
record Element(FeedFile file, int line, String name, String text, List<Element> children) {
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(\\d{1,30}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,3})?");

    boolean is(String other) {
        return name.equalsIgnoreCase(other);
    }

    boolean endsIn(String suffix) {
        return name.regionMatches(true, name.length() - suffix.length(), suffix, 0, suffix.length());
    }

    List<Element> all(String child) {
        return children.stream().filter(element -> element.is(child)).toList();
    }

    /** A child. A dotted name also finds what other versions nest, as {@code mRID} in {@code RegisteredResource}. */
    Optional<Element> find(String child) {
        Element found = null;
        for (Element element : children) {
            int length = element.name.length();
            boolean above = child.length() > length
                    && child.charAt(length) == '.'
                    && child.regionMatches(true, 0, element.name, 0, length);
            Element match = element.is(child)
                    ? element
                    : above ? element.find(child.substring(length + 1)).orElse(null) : null;
            if (match != null && found != null) {
                throw match.fault("is given twice in " + name);
            }
            found = match == null ? found : match;
        }
        return Optional.ofNullable(found);
    }

    /** The first of these children's texts that is not empty. */
    String firstText(String... alternatives) {
        return Stream.of(alternatives)
                .map(this::text)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** As {@link #firstText}, for a value of a code list. */
    String code(String... alternatives) {
        return firstText(alternatives).toUpperCase(Locale.ROOT);
    }

    Element get(String child) {
        return find(child)
                .filter(element -> !element.text.isEmpty() || !element.children.isEmpty())
                .orElseThrow(() -> fault("has no " + child));
    }

    /** A child's text, or that of the {@code value} in it; empty if there is no such child. */
    String text(String child) {
        return find(child)
                .map(element -> element.find("value").orElse(element).text)
                .orElse("");
    }

    /** A child's number; NaN if it is absent or empty. */
    double number(String child) {
        return find(child)
                .filter(element -> !element.text.isEmpty())
                .map(Element::number)
                .orElse(Double.NaN);
    }

    double number() {
        if (!DECIMAL.matcher(text).matches()) {
            throw fault(quoted() + " is not a number; XML takes a decimal point and no separator");
        }
        double value = Double.parseDouble(text);
        if (Math.abs(value) > Limits.MAGNITUDE) {
            throw fault(quoted() + " is beyond the limit of " + Amounts.text(Limits.MAGNITUDE));
        }
        return value;
    }

    int count() {
        double value = number();
        if (value < 0 || value != Math.rint(value)) {
            throw fault(quoted() + " is not a whole number of 0 or more");
        }
        return (int) value;
    }

    Instant time() {
        try {
            WrittenTime written = WrittenTime.of(text, () -> {
                throw new DateTimeException("may have the day or the month first");
            });
            if (written.clock() == null) {
                throw fault(quoted() + " is not a time with its offset, such as 2030-01-07T10:00Z");
            }
            return written.instant(ZoneOffset.UTC, "");
        } catch (DateTimeException unreadable) {
            throw fault(quoted() + " " + unreadable.getMessage());
        }
    }

    /** The span of a time interval. */
    Segment interval() {
        var span = new Segment(get("start").time(), get("end").time(), 0);
        if (!span.end().isAfter(span.start())) {
            throw fault("ends at " + span.end() + ", which is not after its start");
        }
        return span;
    }

    String quoted() {
        return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
    }

    BadInputException fault(String cause) {
        return new BadInputException(file.place(line), name + " " + cause);
    }
}
