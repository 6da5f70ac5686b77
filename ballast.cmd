@echo off
rem Runs Ballast from any directory. In a source checkout it first builds what has changed.
rem It jumps rather than nests, because a bracket in a path would end a block.
setlocal EnableExtensions DisableDelayedExpansion

set "_home=%~dp0"
set "_java=java"
if defined JAVA_HOME set "_java=%JAVA_HOME:"=%\bin\java"
if defined JAVA_HOME if exist "%_java%.exe" goto java_found
if not defined JAVA_HOME where /q java && goto java_found
>&2 echo Ballast needs Java 17 or later, on the PATH or in JAVA_HOME.
exit /b 1

:java_found
set "_lib=%_home%lib"
if not exist "%_home%pom.xml" goto run
set "_lib=%_home%cli\target\lib"
set "_stamp=%_home%cli\target\launcher.stamp"
if not exist "%_stamp%" goto build
powershell -NoProfile -NonInteractive -Command "Set-Location -LiteralPath $env:_home; $built = (Get-Item -LiteralPath $env:_stamp).LastWriteTimeUtc; $sources = @(Get-Item pom.xml, */pom.xml) + @(Get-Item */src/main, examples | Get-ChildItem -Recurse); if ($sources | Where-Object { $_.LastWriteTimeUtc -gt $built }) { exit 1 }" <nul
if not errorlevel 1 goto run

:build
where /q mvn || goto no_maven
>&2 echo Building Ballast...
if exist "%_lib%" rmdir /s /q "%_lib%"
pushd "%_home%"
call mvn --batch-mode --quiet -Dstyle.color=never -Dquick -Dmaven.test.skip -Dassembly.skipAssembly package <nul >&2
set "_built=%errorlevel%"
popd
if not "%_built%"=="0" goto build_failed
>"%_stamp%" echo built

:run
set "_classes=%_lib%\*"
if defined BALLAST_CLASSPATH set "_classes=%_classes%;%BALLAST_CLASSPATH%"
rem A command that works through its input and ends gets a compiler that inlines less; see docs\performance.md.
set "_tuning="
for %%c in (run replay export clear study audit) do if "%~1"=="%%c" set "_tuning=-XX:+IgnoreUnrecognizedVMOptions -XX:MaxInlineLevel=6 -XX:InlineSmallCode=800 -XX:FreqInlineSize=120 -XX:LoopOptsCount=5 -XX:LoopUnrollLimit=0 -XX:-PartialPeelLoop -XX:-LoopUnswitching -XX:PerMethodTrapLimit=0 -XX:PerBytecodeTrapLimit=0 -XX:MetaspaceSize=256m"
"%_java%" --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow %_tuning% %JAVA_OPTS% -cp "%_classes%" org.ballast.cli.Main %*
exit /b %errorlevel%

:no_maven
>&2 echo Building Ballast needs Maven 3.8 or later on the PATH.
exit /b 1

:build_failed
>&2 echo The build failed.
exit /b 1
