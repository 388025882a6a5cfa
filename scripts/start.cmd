@echo off
setlocal
cd /d "%~dp0.."
py -3 -m scripts.lib.start %*
