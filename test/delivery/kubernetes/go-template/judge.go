// Runs templates with Go's text/template. It reads {Variables, Templates} as JSON, and prints a verdict for each.
package main

import (
	"encoding/json"
	"log"
	"net/url"
	"os"
	"strings"
	"text/template"
)

type verdict struct {
	// What the template printed, after url.PathEscape, as JSON cannot hold every byte.
	Escaped string `json:"escaped"`
	Error   string `json:"error,omitempty"`
}

// The functions that the Compliance Operator adds.
var functions = template.FuncMap{
	"toArrayByComma":   func(text string) []string { return strings.Split(text, ",") },
	"unescapeNewlines": strings.NewReplacer(`\n`, "\n").Replace,
	"urlencode":        url.PathEscape,
}

func judge(source string, variables map[string]string) verdict {
	var printed strings.Builder
	parsed, err := template.New("fix").Option("missingkey=error").Funcs(functions).Parse(source)
	if err == nil {
		err = parsed.Execute(&printed, variables)
	}
	if err != nil {
		return verdict{Error: err.Error()}
	}
	return verdict{Escaped: url.PathEscape(printed.String())}
}

func main() {
	var input struct {
		Variables map[string]string
		Templates []string
	}
	if err := json.NewDecoder(os.Stdin).Decode(&input); err != nil {
		log.Fatal(err)
	}
	verdicts := []verdict{}
	for _, source := range input.Templates {
		verdicts = append(verdicts, judge(source, input.Variables))
	}
	if err := json.NewEncoder(os.Stdout).Encode(verdicts); err != nil {
		log.Fatal(err)
	}
}
