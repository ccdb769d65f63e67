@echo off
rem Runs DiffeoJ. JAVA_HOME chooses the Java, and JAVA_OPTS reaches it.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JARS=%~dp0..\lib"
rem The JVM refuses to start with two collectors.
set "COLLECTOR="
set "GIVEN=x%JAVA_OPTS%"
set "GIVEN=%GIVEN:"=%"
if not "%GIVEN:GC=%"=="%GIVEN%" set "COLLECTOR=-XX:-UseSerialGC"
"%JAVA%" "@%JARS%\jvm.options" "@%JARS%\short-run.options" %COLLECTOR% %JAVA_OPTS% -jar "%JARS%\DiffeoJ_standalone.jar" %*
set STATUS=%ERRORLEVEL%
rem These are the statuses of a program and of a path that were not found.
if %STATUS% neq 9009 if %STATUS% neq 3 exit /b %STATUS%
echo diffeoj: Java was not found. Install Java 17 or later, or set JAVA_HOME. 1>&2
exit /b 1
