export default { render: ({ el }) => void progressButtons(el) };
