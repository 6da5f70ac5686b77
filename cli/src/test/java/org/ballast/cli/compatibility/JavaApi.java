package org.ballast.cli.compatibility;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.AttributeInfo;
import javassist.bytecode.ClassFile;

/** The public classes and members of all of Ballast's modules together, so that a class may move between them. */
final class JavaApi {
    private static final Set<String> DECLARATIONS = Set.of("InnerClasses", "Signature", "Exceptions", "ConstantValue");

    private JavaApi() {}

    /** Ballast's classes on the class path, by name. */
    static SortedMap<String, ClassFile> classes() throws IOException {
        var classes = new TreeMap<String, ClassFile>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path place = Path.of(entry);
            if (place.getFileName().toString().startsWith("ballast-")
                    || (Files.isDirectory(place) && place.endsWith("classes"))) {
                classes.putAll(classes(Archives.read(place)));
            }
        }
        return classes;
    }

    static SortedMap<String, ClassFile> classes(Map<String, byte[]> files) throws IOException {
        var classes = new TreeMap<String, ClassFile>();
        for (var file : files.entrySet()) {
            if (file.getKey().endsWith(".class")) {
                var type = new ClassFile(new DataInputStream(new ByteArrayInputStream(file.getValue())));
                classes.put(type.getName(), type);
            }
        }
        return classes;
    }

    /** Whether code in another package can name a class. */
    static boolean isVisible(ClassFile type, Map<String, ClassFile> classes) {
        int nested = type.getName().lastIndexOf('$');
        return AccessFlag.isPublic(type.getAccessFlags())
                && (nested < 0 || isVisible(classes.get(type.getName().substring(0, nested)), classes));
    }

    /** A jar of the visible classes and their supertypes, which are stripped here of all but their declarations. */
    static byte[] signature(SortedMap<String, ClassFile> classes) throws IOException {
        var files = new TreeMap<String, byte[]>();
        for (ClassFile type : classes.values().stream()
                .filter(type -> isVisible(type, classes))
                .flatMap(type -> withSupertypes(type, classes))
                .distinct()
                .toList()) {
            type.getFields().removeIf(field -> isHidden(field.getAccessFlags()));
            type.getMethods().removeIf(method -> isHidden(method.getAccessFlags()));
            keepDeclarations(type.getAttributes());
            type.getFields().forEach(field -> keepDeclarations(field.getAttributes()));
            type.getMethods().forEach(method -> keepDeclarations(method.getAttributes()));
            type.compact();
            var bytes = new ByteArrayOutputStream();
            type.write(new DataOutputStream(bytes));
            files.put(type.getName().replace('.', '/') + ".class", bytes.toByteArray());
        }
        return Archives.zip(files);
    }

    private static Stream<ClassFile> withSupertypes(ClassFile type, Map<String, ClassFile> classes) {
        return Stream.concat(
                Stream.of(type),
                Stream.concat(Stream.of(type.getSuperclass()), Stream.of(type.getInterfaces()))
                        .filter(classes::containsKey)
                        .flatMap(name -> withSupertypes(classes.get(name), classes)));
    }

    private static boolean isHidden(int flags) {
        return !AccessFlag.isPublic(flags) && !AccessFlag.isProtected(flags);
    }

    private static void keepDeclarations(List<AttributeInfo> attributes) {
        attributes.removeIf(attribute -> !DECLARATIONS.contains(attribute.getName()));
    }

    /** What would stop code written against one signature from linking or compiling against another. */
    static List<String> breaks(byte[] released, byte[] today) {
        var options = new JarArchiveComparatorOptions();
        options.setNoAnnotations(true);
        var breaks = new ArrayList<String>();
        for (JApiClass type : new JarArchiveComparator(options)
                .compare(new JApiCmpArchive(released, "0", "released"), new JApiCmpArchive(today, "1", "today"))) {
            String name = type.getFullyQualifiedName();
            if (type.getOldClass().isPresent()) {
                note(breaks, name, type);
                note(breaks, name, type.getSuperclass());
                type.getInterfaces().forEach(it -> note(breaks, name + " as " + it.getFullyQualifiedName(), it));
                type.getFields().forEach(field -> note(breaks, name + "." + field.getName(), field));
                type.getConstructors().forEach(constructor -> note(breaks, "new " + name, constructor));
                type.getMethods().forEach(method -> note(breaks, name + "." + method.getName() + "()", method));
            }
        }
        return breaks;
    }

    private static void note(List<String> breaks, String name, JApiCompatibility element) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add(name + ": " + change.getType()));
    }
}
