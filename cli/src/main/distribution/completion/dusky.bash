# Completion for bash and zsh. With dusky on the PATH, source this file from the shell's start-up file.
eval "$(dusky generate-completion)"
