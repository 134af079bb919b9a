# From gfortran's dump of a program that uses the module: the public constants, and the public procedures
# with their argument keywords.

/symtree:/ {
    split($0, quoted, "'")
    name = quoted[4]
    is_public = tolower(quoted[2]) ~ /^sbc_/
}
/attributes:/ {
    module = $0
    sub(/.*USE-ASSOC\(/, "", module)
    sub(/\).*/, "", module)
    if (is_public && /DERIVED/) print "type " name
}
/^ *value:/ && is_public { print name " = " $2 }
/attributes:.*MODULE-PROC/ && is_public { print name }
/Formal arglist:/ {
    sub(/.*arglist: */, "")
    keywords[module, name] = $0
    if (is_public) print name " " $0
}
/(PROCEDURE|GENERIC),.* :: .* => / && is_public {
    split($0, sides, / :: | => /)
    target[module, name, sides[2]] = sides[3]
    if (/PUBLIC/) is_offered[module, name, sides[2]] = /GENERIC/ ? "generic" : "specific"
}

END {
    for (binding in is_offered) {
        split(binding, key, SUBSEP)
        for (k = split(target[binding], specifics, /, */); k > 0; k--) {
            procedure = is_offered[binding] == "generic" ? target[key[1], key[2], specifics[k]] : specifics[k]
            print key[2] "%" key[3] " " keywords[key[1], procedure]
        }
    }
}
