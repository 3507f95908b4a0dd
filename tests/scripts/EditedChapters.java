import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import immunity.Fixtures;
import immunity.cli.Script;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A reader's copy of the chapters and of reproduce.java, with one of them edited, compiled together as JBang does. */
record EditedChapters(Path directory) {
    static String source(String script) {
        return Fixtures.read(Path.of("scripts", script + ".java"));
    }

    static EditedChapters in(Path directory, String chapter, UnaryOperator<String> edit) {
        assertNotEquals(source(chapter), edit.apply(source(chapter)));
        List<String> arguments = new ArrayList<>(List.of("-encoding", "UTF-8", "-proc:none"));
        for (String name : Stream.concat(NotebooksTest.CHAPTERS.stream(), Stream.of("reproduce"))
                .toList()) {
            String text = name.equals(chapter) ? edit.apply(source(name)) : source(name);
            arguments.add(Fixtures.write(directory, name + ".java", text).toString());
        }
        assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)));
        return new EditedChapters(directory);
    }

    /** Runs the copy of a script. Its results go to the subdirectory {@code out}. */
    Run run(Class<? extends Script> script, Object... arguments) {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {directory.toUri().toURL()}, new LibraryOnly())) {
            Constructor<?> constructor = loader.loadClass(script.getName()).getDeclaredConstructor();
            constructor.setAccessible(true);
            return Run.of((Script) constructor.newInstance(), out(), arguments);
        } catch (ReflectiveOperationException | IOException e) {
            throw new AssertionError(e);
        }
    }

    Path out() {
        return directory.resolve("out");
    }

    /** Hides the unedited scripts, which have no package, and their sources. */
    private static final class LibraryOnly extends ClassLoader {
        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.contains(".")) {
                throw new ClassNotFoundException(name);
            }
            return Script.class.getClassLoader().loadClass(name);
        }

        @Override
        public URL getResource(String name) {
            return null;
        }
    }
}
