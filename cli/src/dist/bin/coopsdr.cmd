@echo off
rem Starts coopsdr with the JVM flags that it needs. JAVA_HOME picks the JVM; JAVA_OPTS adds flags.
setlocal

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo coopsdr: found no Java; install Java 17 or later, or set JAVA_HOME 1>&2
  exit /b 2
)

set "FLAGS="
if "%~1"=="demo" set FLAGS="@%~dp0demo.options"

rem Plugins come last, and a folder stands for its jars too.
set "CP=%~dp0..\lib\*"
if not defined COOPSDR_PLUGINS goto run
set "CP=%CP%;%COOPSDR_PLUGINS%;%COOPSDR_PLUGINS:;=\*;%\*"

:run
"%JAVA%" "@%~dp0jvm.options" %FLAGS% %JAVA_OPTS% -cp "%CP%" io.coopsdr.cli.Main %*
exit /b %errorlevel%
