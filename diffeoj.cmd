@echo off
rem Runs DiffeoJ from this checkout, and builds it first if the jar is missing.
rem After changing the source, run "mvn -Dquick -DnoSpark -DnoArchives -Dmaven.test.skip package". JAVA_OPTS reaches the JVM.
setlocal
set "JAR=%~dp0target\DiffeoJ_standalone.jar"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

if exist "%JAR%" goto run
echo Building DiffeoJ... 1>&2
pushd "%~dp0"
call mvn -B -q -Dquick -DnoSpark -DnoArchives -Dmaven.test.skip package 1>&2
popd
if exist "%JAR%" goto run
echo diffeoj: The build failed. It needs Maven and a JDK, version 17 or later. 1>&2
exit /b 1

:run
set "OPTIONS=%~dp0src\main\launcher"
rem The JVM refuses to start with two collectors.
set "COLLECTOR="
set "GIVEN=x%JAVA_OPTS%"
set "GIVEN=%GIVEN:"=%"
if not "%GIVEN:GC=%"=="%GIVEN%" set "COLLECTOR=-XX:-UseSerialGC"
"%JAVA%" "@%OPTIONS%\jvm.options" "@%OPTIONS%\short-run.options" %COLLECTOR% %JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
